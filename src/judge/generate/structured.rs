//! Random `.tso` programs: free mixtures of statements, and idioms with a slip here and there.

use fastrand::Rng;

use super::grammar::{Grammar, Rule};
use super::idioms::IDIOMS;

const DECLARATIONS: &str = "var x«¦¦¦¦ = 1», y, z, flag, n, held, next, serving, a[];";

const STATEMENTS: &[Rule] = &[
    (
        "mixture",
        &[
            "thread p { $long } thread q { $long }",
            "thread p { $long } thread q { $long }",
            "thread p { $long } thread q «2¦*» { $short }",
            "thread p { $short } thread q { $short } thread w { $short }",
            "thread p «2¦2¦*» { $long }",
        ],
    ),
    ("short", &["$part", "$part $plain", "$plain $part"]),
    ("long", &["$part $pair", "$pair $part", "$part $part", "$part $plain $part"]),
    ("part", &["$plain", "$feature", "$feature"]),
    ("plain", &["$store", "$load", "$pair", "$pair"]),
    ("pair", &["$store $load", "$store $load", "$store $load", "$store fence; $load"]),
    ("store", &["$cell := $value;"]),
    ("load", &["$register := $cell; $claim"]),
    ("cell", &["x", "y", "x", "y", "@third_cell", "@fourth_cell"]),
    ("third_cell", &["x", "z", "a[r]", "a[tid]"]),
    ("fourth_cell", &["y", "y", "a[0]", "a[1]", "a[s + 1]", "a[1 - tid]", "a[r & 1]"]),
    ("register", &["r", "r", "s"]),
    ("value", &["1", "1", "@usual_value", "@usual_value", "$any_value"]),
    ("usual_value", &["1", "1", "0", "2", "r", "r + 1"]),
    (
        "any_value",
        &["0", "2", "r", "s", "r + 1", "1 - r", "tid", "tid + 1", "r + s", "2 * r", "-1"],
    ),
    ("small", &["0", "1", "1", "2"]),
    ("compare", &["==", "==", "!=", "<", "<=", ">", ">="]),
    ("test", &["r $compare $small", "r $compare $small", "s $compare $small", "r $compare s"]),
    (
        "feature",
        &[
            "$plain",
            "if ($test) { $part }",
            "$load if ($test) { $part } else { $plain }",
            "if ($cell $compare $small) { $part }",
            "if («*¦tid == 0¦tid > 0¦tid == 2») { $part } else { $plain }",
            "i := 0; while (i < 2) { «$plain¦a[i] := 1;¦r := a[i];» i := i + 1; }",
            "while (*) { $plain }",
            "$register := «r + 1¦s¦1 - r¦r - s¦r * 2¦r / 2¦r % 2¦*¦r > 0 ? s : 1»;",
            "$load assume $test;",
            "$update",
            "if (cas($cell, $small, $value)) { $plain }",
            "r := @counter; @counter := r «+¦+¦+¦-» 1;",
            "r := x; x := r;",
            "$havoc",
            "$wait",
            "$wait $plain",
            "$near_wait",
            "$acquire $plain $release",
        ],
    ),
    ("counter", &["x", "y"]),
    (
        "update",
        &[
            "$register := cas($cell, $small, $value);",
            "$register := xchg($cell, $value);",
            "$register := fetch_add($cell, «1¦1¦0¦-1»);",
            "r := @counter; s := cas(@counter, r, r + 1);",
        ],
    ),
    (
        "havoc",
        &[
            "havoc(r, r <= «x¦y» && r >= 0); $claim",
            "havoc(r, r >= «x¦y» && r <= 2); $claim",
            "havoc(r, r == «x¦y» || r == «0¦1¦s»); $claim",
            "havoc(r, r «<=¦==¦!=» «x¦y»); $claim",
            "do { havoc(r, r == «x¦y» || r == 0); } while (r == 0);",
        ],
    ),
    (
        "wait",
        &[
            "while ($cell $compare $small) skip;",
            "do { r := $cell; } while (r «== 0¦== 0¦!= 1¦== 1¦< 2¦== s¦!= s»); $claim",
            "while ($cell == $small «&&¦||» $cell «==¦!=» $small) skip;",
            "do { r := $cell; s := $cell; } while («r != s¦r == 0 || s == 0¦r + s == 0¦s == 0»);",
            "while (xchg($cell, 1) «== 1¦!= 0¦== 0») skip;",
            "while (!cas($cell, $small, $small)) skip;",
            "do { r := @counter; } while (!cas(@counter, r, r + 1));",
            "do { fence; r := $cell; } while (r == 0);",
        ],
    ),
    (
        "near_wait",
        &[
            "while ($cell == 0 && s < 2) s := s + 1;",
            "do { r := $cell; } while (r == 0 && *);",
            "while ($cell == 0) s := 1; z := s;",
            "while ($cell == 0) z := «0¦1»;",
            "r := $cell; while (r == 0) r := $cell;",
            "do { s := r; r := $cell; } while (r «!= s¦== 0»); z := s;",
            "do { r := $cell; assume r != 1; } while (r == 0);",
        ],
    ),
];

/// Every program has one kind of lock, which it mostly uses well.
const LOCKS: [&[Rule]; 2] = [
    &[
        ("acquire", &["@spin", "@spin", "@spin", "@spin", "@spin", "$spin", "$false_spin"]),
        (
            "spin",
            &[
                "while (!cas(held, 0, «1¦1¦tid + 1»)) skip;",
                "while (xchg(held, 1) «== 1¦!= 0») skip;",
                "do { while (held != 0) skip; } while (xchg(held, 1) != 0);",
                "do { while (held == 1) skip; } while (!cas(held, 0, 1));",
                "assume cas(held, 0, 1);",
            ],
        ),
        (
            "false_spin",
            &[
                "while (held != 0) skip; held := 1;",
                "i := xchg(held, 1);",
                "while (!cas(held, 0, «tid¦r¦0»)) skip;",
                "while (xchg(held, «2¦r») == 1) skip;",
                "while (!cas(held, «1¦r», 1)) skip;",
            ],
        ),
        ("release", &["@unlock", "@unlock", "@unlock", "@unlock", "@unlock", "$false_unlock"]),
        ("unlock", &["held := 0;", "held := 0;", "held := 0; fence;", "i := xchg(held, 0);"]),
        ("false_unlock", &["held := 0; held := 0;", "held := «r¦2»;", "if ($test) held := 0;"]),
        (
            "stray",
            &["held := «0¦0¦1¦2¦r»;", "i := «xchg(held, 0)¦cas(held, 1, 0)¦fetch_add(held, -1)»;"],
        ),
    ],
    &[
        ("acquire", &["$spin", "$spin", "$spin", "$spin", "$spin", "$spin", "$false_spin"]),
        ("spin", &["t := fetch_add(next, 1); while (serving != t) skip;"]),
        (
            "false_spin",
            &[
                "t := next; next := t + 1; while (serving != t) skip;",
                "t := fetch_add(next, «0¦2¦-1»); while (serving != t) skip;",
                "t := fetch_add(next, 1); while (serving «<¦>¦+ 1 <» t) skip;",
                "t := fetch_add(next, 1); t := «0¦t - 1¦t & 1»; while (serving != t) skip;",
            ],
        ),
        ("release", &["@unlock", "@unlock", "@unlock", "@unlock", "@unlock", "$false_unlock"]),
        ("unlock", &["serving := t + 1;", "serving := serving + 1;", "fetch_add(serving, 1);"]),
        ("false_unlock", &["serving := «t + 2¦t¦1¦next»;", "@unlock @unlock"]),
        ("stray", &["«serving¦next» := «0¦1»;", "fetch_add(«serving¦next», «1¦-1»);"]),
    ],
];

const NO_CLAIMS: &[Rule] = &[("claim", &[""])];
const CLAIMS: &[Rule] = &[(
    "claim",
    &["", "assert $test;", "assert r «<= 1¦<= 2¦>= 0¦!= 2¦>= s»;", "assert r >= i; i := r;"],
)];

pub fn draw(rng: &mut Rng, asserts: bool) -> Vec<String> {
    let lock = super::pick(rng, &LOCKS);
    let claims = if asserts { CLAIMS } else { NO_CLAIMS };
    let mut grammar = Grammar::new(rng, [STATEMENTS, IDIOMS, lock, claims].into_iter().flatten());
    grammar.thin_out("feature", 4);
    let mut lines = vec![grammar.expand(DECLARATIONS)];
    let threads = grammar.expand(if asserts {
        "«$mixture¦$idiom¦$claiming»"
    } else {
        "«$mixture¦$idiom»"
    });
    for line in threads.split_inclusive([';', '{', '}']).map(str::trim) {
        match lines.last_mut() {
            Some(last) if last == "}" && continues_block(line) => *last += &format!(" {line}"),
            _ if line.is_empty() => {}
            _ => lines.push(line.to_owned()),
        }
        if line.starts_with("thread") {
            lines.push("local r, s, t, i;".to_owned());
        }
    }
    lines
}

/// Whether the line may belong to the closing brace before it, as in `} else {`.
fn continues_block(line: &str) -> bool {
    line.starts_with("else") || line.starts_with("while") && line.ends_with(");")
}
