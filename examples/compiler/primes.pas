program Primes;
var n, divisor: integer;
begin
  n := 2;
  while n < 30 do
  begin
    divisor := 2;
    { The second test is not made once the first has failed. }
    while (divisor * divisor <= n) and (n mod divisor <> 0) do
      divisor := divisor + 1;
    if divisor * divisor > n then write(n);
    n := n + 1
  end
end.
