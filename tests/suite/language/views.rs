//! Typed views of trees.

use crate::compile::{messages, only_message};
use rrp::{Node, rrp_grammar};

rrp_grammar! {
    #[views] mod g;
    skip " ";
    token NAME = "[a-z]+";
    token NUM = "[0-9]+";
    left "+" "-";

    pub File = statements:Statement*;
    Statement = #[name(For)] "for" from:Expr? ";" to:Expr? ";" step:Expr? "!"
        | #[name(Use)] "use" path:NAME $ marks:("." | "::") Alias? "!"
        | #[name(Call)] callee:NAME arguments:Bracketed<Expr> "!"
        | #[name(Pair)] "pair" r#type:Typed second:NAME "!"
        | error "!";
    #[inline] Alias = "as" alias:NAME;
    Bracketed<X> = "(" X $* "," ")";
    Typed = kind:NAME ":" size:Expr;
    pub Expr: u32 = #[name(Binary)] left:Expr op:("+" | "-") right:Expr { if op == "+" { left + right } else { left - right } }
        | digits:NUM { digits.parse()? };
}
use g::view::{Expr, File, Statement, StatementFor};

fn first<'t>(tree: &'t rrp::Tree<'t>) -> Statement<'t, 't> {
    File::cast(tree.root()).unwrap().statements().next().unwrap()
}

fn texts<'t>(nodes: impl Iterator<Item = Node<'t, 't>>) -> Vec<&'t str> {
    nodes.map(Node::text).collect()
}

#[test]
fn parts_are_found_by_position() {
    let tree = g::File.tree("for ; 2 ; !").unwrap();
    let own = StatementFor::cast(first(&tree).node()).unwrap();
    assert_eq!(
        [own.from(), own.to(), own.step()].map(|part| part.map(|expr| expr.node().text())),
        [None, Some("2"), None]
    );
    assert_eq!((File::cast(own.node()), Expr::cast(own.node())), (None, None));
}

#[test]
fn separators_templates_and_inline_rules_have_parts() {
    let tree = g::File.tree("use a.b::c as d !").unwrap();
    let Statement::Use(own) = first(&tree) else { panic!() };
    assert_eq!((texts(own.path()), texts(own.marks())), (vec!["a", "b", "c"], vec![".", "::"]));
    assert_eq!(own.alias().map(Node::text), Some("d"));

    let tree = g::File.tree("f(1, 2 + 3) !").unwrap();
    let Statement::Call(own) = first(&tree) else { panic!() };
    assert_eq!(texts(own.arguments().map(Expr::node)), ["1", "2 + 3"]);
}

#[test]
fn actions_work_beside_views() {
    assert_eq!(g::Expr.parse("5 - 2 + 1").unwrap(), 4);
    let tree = g::Expr.tree("5 - 2").unwrap();
    let Some(Expr::Binary(own)) = Expr::cast(tree.root()) else { panic!() };
    assert!(
        matches!(own.right(), Expr::NUM(digits) if digits.text() == "2" && own.op().text() == "-")
    );
}

#[test]
fn what_recovery_has_supplied_is_missing() {
    let (tree, _) = g::File.recover_tree("pair a : b !");
    let Statement::Pair(own) = first(&tree) else { panic!("{tree}") };
    assert!(matches!(own.r#type().size(), Expr::Missing(node) if node.is_missing()));
    assert_eq!((own.r#type().kind().text(), own.second().text()), ("a", "b"));

    let (tree, _) = g::File.recover_tree("; ; ; ) ) !");
    assert!(matches!(first(&tree), Statement::Missing(node) if node.text() == "; ; ; ) ) !"));
}

#[test]
fn any_name_of_a_rule_serves() {
    rrp_grammar! {
        #[views] mod view;
        pub Option = some:Some node_:Node* view:view;
        Some = #[name(None)] "a" | #[name(Self_)] "b";
        Node = "c";
        view = SomeNone?;
        SomeNone = "d";
    }
    let tree = view::Option.tree("acc").unwrap();
    let root = view::view::Option::cast(tree.root()).unwrap();
    assert!(matches!(root.some(), view::view::Some::None(_)) && root.node_().count() == 2);
}

#[test]
fn a_variant_may_be_called_like_a_method_of_its_view() {
    rrp_grammar! {
        #[allow(clippy::self_named_constructors)]
        #[views] mod g;
        pub Root = expr:Expr;
        Expr = cast | node | clone | bool | isize | #[name(Pair)] "(" inner:Expr ")";
        cast = "c";
        node = "n";
        clone = "l";
        bool = #[name(cast)] "t" | #[name(fmt)] "f";
        isize = "i";
    }
    let tree = g::Root.tree("(c)").unwrap();
    let expr = g::view::Root::cast(tree.root()).unwrap().expr();
    let pair = g::view::ExprPair::cast(expr.node()).unwrap();
    assert!(matches!(pair.inner(), g::view::Expr::cast(_)));
    assert!(g::view::ExprPair::cast(tree.root()).is_none());
}

#[test]
fn a_binding_that_no_method_can_give_is_refused() {
    let with_views = |rules: &str| {
        let text = format!("#[views] mod g; token N = \"n\"; {rules}");
        let all = rrp_syntax::compile(text.parse().unwrap()).diagnostics;
        Vec::from_iter(all.into_iter().map(|one| one.message))
    };
    for (rules, beginning) in [
        ("pub A = node:N;", "`node` is taken"),
        ("pub A = both:(N N);", "`both` binds several items at once"),
        ("pub A = one:(N | B); B = \"b\";", "`one` may be `N` or `B`"),
        (
            "pub A = #[name(Missing)] N | \"b\" error;",
            "the view of `A` cannot have another variant called `Missing`",
        ),
        ("pub A = #[name(X)] N? | #[name(Y)] \"b\"?;", "`X` and `Y` can both match nothing"),
    ] {
        let found = with_views(rules);
        assert!(
            found
                .first()
                .is_some_and(|first| first.starts_with(beginning) && first.contains("help")),
            "{found:?}"
        );
    }
    for rules in ["pub A = a:N? b:N?;", "pub A = #[name(X)] N | #[name(Y)] N;"] {
        assert_eq!(with_views(rules).len(), 1, "{rules}");
    }
    assert!(only_message("pub A = #[name(X)] \"a\" | \"b\";").contains("#[views]"));
    assert_eq!(messages("pub view = \"a\";"), [""; 0]);
}

#[test]
fn a_variant_whose_lone_rule_was_supplied_still_has_its_node() {
    rrp::rrp_grammar! {
        #[views] mod supplied;
        pub Top = Word | #[name(Pair)] "(" ")";
        Word = "if" "!"?;
    }
    let (tree, _) = supplied::Top.recover_tree("i");
    let view = supplied::view::Top::cast(tree.root()).unwrap();
    assert!(matches!(view, supplied::view::Top::Word(word) if word.node().is_missing()), "{tree}");
    assert_eq!(view.node(), tree.root());
}
