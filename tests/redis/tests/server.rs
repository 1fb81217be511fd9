//! The example reads from the socket of one `redis-server`, and the `redis` crate asks another the same.

use redis::{Cmd, Value};
use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::os::fd::OwnedFd;
use std::process::{Child, Command, Stdio};

struct Server {
    process: Child,
    port: u16,
}

impl Server {
    fn start() -> Server {
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let process = Command::new("redis-server")
            .args([
                "--bind",
                "127.0.0.1",
                "--save",
                "",
                "--enable-debug-command",
                "yes",
                "--port",
                &port.to_string(),
            ])
            .current_dir(env!("CARGO_TARGET_TMPDIR"))
            .stdout(Stdio::piped())
            .spawn();
        let mut server = Server { process: process.expect("redis-server is installed"), port };
        // Had another program taken the port, the server would end without this line.
        let mut log = BufReader::new(server.process.stdout.as_mut().unwrap()).lines();
        assert!(log.any(|line| line.unwrap().contains("Ready to accept connections")));
        server
    }

    fn connect(&self) -> TcpStream {
        TcpStream::connect(("127.0.0.1", self.port)).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).unwrap();
    }
}

/// As the example prints it.
fn show(value: &Value) -> String {
    let list = |items: &[Value]| format!("[{}]", Vec::from_iter(items.iter().map(show)).join(", "));
    let pair = |(key, value): &(Value, Value)| format!("{}: {}", show(key), show(value));
    let map = |pairs: &[(Value, Value)]| {
        format!("{{{}}}", Vec::from_iter(pairs.iter().map(pair)).join(", "))
    };
    let quoted = |text: &str| format!("\"{}\"", text.as_bytes().escape_ascii());
    match value {
        Value::Nil => "null".to_owned(),
        Value::Okay => "status \"OK\"".to_owned(),
        Value::SimpleString(text) => format!("status {}", quoted(text)),
        Value::BulkString(bytes) => format!("\"{}\"", bytes.escape_ascii()),
        Value::VerbatimString { format, text } => {
            format!("verbatim {}", quoted(&format!("{format}:{text}")))
        }
        Value::ServerError(error) => {
            format!("error {}", quoted(&format!("{} {}", error.code(), error.details().unwrap())))
        }
        Value::Int(number) => number.to_string(),
        Value::BigNumber(digits) => format!("big {}", digits.escape_ascii()),
        Value::Double(number) => format!("{number:?}"),
        Value::Boolean(truth) => truth.to_string(),
        Value::Array(items) => list(items),
        Value::Set(items) => format!("set {}", list(items)),
        Value::Push { kind, data } => format!(
            "push {}",
            list(&[&[Value::BulkString(kind.to_string().into())], &data[..]].concat())
        ),
        Value::Map(pairs) => map(pairs),
        Value::Attribute { data, attributes } => format!("{} {}", map(attributes), show(data)),
        other => panic!("{other:?}"),
    }
}

fn commands() -> Vec<Cmd> {
    let command = |line: &str| {
        let mut command = Cmd::new();
        line.split(' ').for_each(|word| _ = command.arg(word));
        command
    };
    let mut all = vec![command("FLUSHALL"), command("SET bytes"), command("RPUSH long")];
    all[1].arg(Vec::from_iter((0..=255_u8).chain(*b"\r\n$3\r\n").cycle().take(3_000_000)));
    all[2].arg(Vec::from_iter(0..20_000));
    let lines = "PING, GET bytes, GET nothing, SET empty , GET empty, LRANGE long 0 -1, LRANGE nothing 0 -1, LPOP nothing 1, \
        DECRBY count 9223372036854775807, INCR long, NONSENSE a, MGET empty nothing count, HSET hash a 1 b 2, HGETALL hash, \
        SADD set 3 1 2, SMEMBERS set, ZADD scores 1.5 a -inf b 1e300 c, ZRANGE scores 0 -1 WITHSCORES, XADD log 1-1 k v, \
        XRANGE log - +, MULTI, LPUSH empty x, LRANGE nothing 0 1, EXEC, COMMAND INFO get set, EVAL return{1,{},{{false}}} 0";
    all.extend(lines.split(", ").map(command));
    let kinds = ["bignum", "true", "false", "double", "null", "verbatim", "attrib", "map", "set"];
    all.extend(kinds.map(|kind| command(&format!("DEBUG PROTOCOL {kind}"))));
    all.push(command("SUBSCRIBE news"));
    all
}

#[test]
fn each_reply_is_what_the_redis_crate_reads() {
    for version in [2, 3] {
        let servers = [Server::start(), Server::start()];
        let [mut ours, mut theirs] = servers.each_ref().map(Server::connect);
        let mut example = Command::new(env!("CARGO"))
            .args(["run", "--quiet", "--example", "resp"])
            .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../.."))
            .stdin(OwnedFd::from(ours.try_clone().unwrap()))
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut printed, mut parser) =
            (BufReader::new(example.stdout.take().unwrap()).lines(), redis::Parser::new());
        // The next command is sent only once this reply is printed, so none can wait for more input.
        let mut ask = |command: &Cmd| {
            for socket in [&mut ours, &mut theirs] {
                socket.write_all(&command.get_packed_command()).unwrap();
            }
            (printed.next().unwrap().unwrap(), show(&parser.parse_value(&theirs).unwrap()))
        };
        let (found, expected) = ask(redis::cmd("HELLO").arg(version));
        assert_eq!(found.split("\"id\"").next(), expected.split("\"id\"").next());
        for command in commands() {
            let (found, expected) = ask(&command);
            assert!(found == expected, "{found:.300}\n{expected:.300}");
        }
        drop(servers);
        assert!(example.wait().unwrap().success());
    }
}
