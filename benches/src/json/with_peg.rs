use super::Json;

peg::parser! {
    grammar json() for str {
        pub rule document() -> Json<'input> = _ value:value() { value }

        rule value() -> Json<'input> = value:bare_value() _ { value }

        rule bare_value() -> Json<'input>
            = text:string() { Json::Str(text) }
            / number:number() { Json::Num(number) }
            / "{" _ members:member() ** ("," _) "}" { Json::Obj(members) }
            / "[" _ items:value() ** ("," _) "]" { Json::Arr(items) }
            / "null" { Json::Null }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }

        rule member() -> (&'input str, Json<'input>)
            = key:string() _ ":" _ value:value() { (key, value) }

        rule string() -> &'input str
            = "\"" text:$(([^ '"' | '\\' | '\0'..='\x1f'] / escape())*) "\"" { text }

        rule escape()
            = "\\" (['"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't'] / "u" hex()*<4>)

        rule hex() = ['0'..='9' | 'a'..='f' | 'A'..='F']

        rule number() -> f64
            = text:$("-"? ("0" / digits()) ("." digits())? (['e' | 'E'] ['+' | '-']? digits())?)
            {? text.parse().or(Err("a number")) }

        rule digits() = ['0'..='9']+

        rule _ = quiet! { [' ' | '\t' | '\r' | '\n']* }
    }
}

pub fn parse(text: &str) -> Option<Json<'_>> {
    json::document(text).ok()
}
