//! Programs that are robust for a reason that takes invariants to see, unless a slip voids it.

use super::grammar::Rule;

pub const IDIOMS: &[Rule] = &[
    (
        "idiom",
        &[
            "$locked",
            "$locked",
            "$ordered",
            "$ordered",
            "$slots",
            "$split",
            "$elected",
            "$counting",
            "$same_values",
            "$dead_branch",
        ],
    ),
    // The two halves of store buffering, which each idiom tries to keep apart.
    ("left", &["x := $value; r := y; $claim"]),
    ("right", &["y := $value; «¦fence;» s := x;", "y := 1; «¦fence;» x := 2;"]),
    ("noise", &["", "", "", "", "", "$store", "$load", "$feature"]),
    ("bystander", &["", "", "", "thread w { «$store¦$plain¦$update» }"]),
    (
        "locked",
        &[
            "thread p { $acquire $left $release $noise } thread q { $acquire $right $release } $meddler",
            "thread p { $acquire x := 1; $release r := y; } thread q { «y := 1;¦s := y;¦» $acquire «$right¦s := x;» $release } $meddler",
            "thread p «2¦*» { $noise $acquire if («*¦tid == 0») { $left } else { $right } $release }",
            "thread p { $acquire $release $left } thread q { $acquire $right $release $noise }",
            "thread p { $acquire $left $release «$stray¦$acquire $plain $release» } thread q { $acquire $right $release }",
            "thread p «2¦*» { if (flag == 0) { $acquire if (flag == 0) { x := $value; flag := 1; } $release } r := x; $claim }",
            "thread p 2 { while (*) { $acquire a[tid] := 1; r := a[1 - tid]; $release } }",
        ],
    ),
    ("meddler", &["", "", "", "thread w { $stray }", "thread w { $acquire $release }"]),
    (
        "ordered",
        &[
            "thread p «¦¦¦2» { $noise $left $raise $noise } thread q { $noise $await $right } $lowerer",
            "thread p { x := 1; $raise r := y; } thread q { $await $right } $lowerer",
            "thread p { $left $noise } thread q { $noise while (x «== 0¦!= 1¦== 1») skip; $right } $bystander",
            "thread p { $left $raise } thread w { $await z := 1; } thread q { while (z == «0¦0¦1») skip; $right }",
            "thread p { while (*) { $left flag := 1; «¦fence;» while (flag «== 1¦== 1¦== 2») skip; } } thread q { while (*) { $await $right flag := 0; } }",
            "thread p { if («*¦z == 0») { $raise } else { $left } $noise } thread q { $await $right } $bystander",
        ],
    ),
    ("raise", &["flag := 1;", "flag := 1;", "flag := «2¦r¦r + 1»;", "fetch_add(flag, 1);"]),
    (
        "await",
        &[
            "while (flag «== 0¦== 0¦!= 1¦< 1¦< 2¦> 1») skip;",
            "assume flag «== 1¦!= 0¦>= 0»;",
            "t := flag; assume t «> 0¦== 1¦!= 1»;",
            "while (!cas(flag, 1, «0¦1¦2»)) skip;",
            "while (flag == 0 && «z == 0¦*») skip;",
        ],
    ),
    ("lowerer", &["", "", "", "thread w { flag := «0¦1¦2¦z»; }", "$bystander"]),
    (
        "slots",
        &[
            "thread p «2¦3¦*» { a[$slot] := $value; r := a[$slot]; $claim }",
            "thread p «2¦*» { t := $slot; a[t] := 1; t := t «+ 1¦- 1¦+ 2¦* 2»; r := a[t]; }",
            "thread p «¦2¦*» { a[$slot] := 1; r := a[$slot]; } thread q «¦2» { a[$slot] := 2; s := a[$slot]; }",
            "thread p «2¦*» { t := fetch_add(n, «1¦2¦2¦0»); a[t] := 1; r := a[t «+ 1¦+ 1¦+ 2¦- 1»]; }",
        ],
    ),
    (
        "slot",
        &[
            "tid",
            "2 * tid",
            "2 * tid + 1",
            "2 * tid + 2",
            "tid + 1",
            "tid + 3",
            "1 - tid",
            "-1 - tid",
            "tid % 2",
            "tid / 2",
            "tid & 1",
            "0",
        ],
    ),
    (
        "split",
        &[
            "thread w { $set_bound } thread p { $get_bound $below } thread q { $get_bound $above }",
            "thread p { $set_bound t := n; $below } thread q { $get_bound $above }",
        ],
    ),
    (
        "set_bound",
        &[
            "n := «1¦2¦*»; flag := 1;",
            "n := «1¦2¦*»; flag := 1;",
            "flag := 1; n := «1¦2»;",
            "n := 1; flag := 1; n := «0¦1¦2¦3»;",
        ],
    ),
    ("get_bound", &["$await t := n;", "while (flag == 0) skip; t := n;", "t := n;"]),
    (
        "below",
        &[
            "a[t - «1¦1¦0»] := 1; r := a[t - «2¦1¦0¦-1»];",
            "i := 0; while (i «<¦<¦<=» t) { a[i] := 1; r := a[i «+¦-» 1]; i := i + 1; }",
        ],
    ),
    ("above", &["a[t + «0¦0¦1¦-1»] := 2; s := a[t + «1¦0¦-1¦-2»];"]),
    (
        "elected",
        &[
            "thread p «2¦*» { t := $ballot; if (t $compare $small) { $left } if (t == «0¦1¦2») { $right } }",
            "thread p { if ($ballot == «0¦1») { $left } } thread q { if ($ballot == «0¦1») { $right } } $lowerer",
        ],
    ),
    ("ballot", &["@vote", "@vote", "@vote", "$vote"]),
    ("vote", &["fetch_add(flag, 1)", "xchg(flag, 1)", "cas(flag, 0, 1)", "tid", "flag"]),
    (
        "counting",
        &[
            "thread p { $bump_x $watch_y «¦$bump_x» } thread q «¦¦2» { $bump_y $watch_x }",
            "thread p { while (*) { $bump_x $watch_y } } thread q { while (*) { $bump_y $watch_x } }",
            "thread p «¦¦2» { t := n; n := t + 1; x := $value; n := t + 2; $noise } thread q { $noise do { r := n; i := x; s := n; } while (r != s || (r & 1) == 1); }",
        ],
    ),
    ("bump_x", &["x := x + 1;", "t := t + 1; x := t;", "x := x - 1;", "x := y + 1;"]),
    ("bump_y", &["y := y + 1;", "t := t + 1; y := t;", "fetch_add(y, «1¦-1»);", "y := x;"]),
    (
        "watch_x",
        &["r := x; $claim", "havoc(r, r <= x && r >= 0); $claim", "while (x «<¦<=» t) skip;"],
    ),
    (
        "watch_y",
        &["r := y; $claim", "havoc(r, r <= y && r >= 0); $claim", "while (y «<¦!=» t) skip;"],
    ),
    (
        "same_values",
        &[
            "thread p { x := 1; «¦fence;» x := «1¦1¦2»; r := y; $noise } thread q { «¦y := 1; fence;» $noise y := «0¦1»; s := x; } $bystander",
            "thread p { y := 1; r := y; x := r; r := «y¦z»; } thread q { «y¦z» := «1¦0»; «x := 1;¦s := x;» } $bystander",
            "thread p «2¦*» { «x¦a[tid]» := @usual_value; r := y; y := «r¦0¦1»; $noise }",
        ],
    ),
    (
        "dead_branch",
        &[
            "thread p { t := z; i := t «+ 1¦- 1¦* 2¦+ s»; if (i $compare t) { $left } } thread q { z := $value; $right }",
            "thread p { t := z; i := z; if (i $compare t) { $left } } thread q { z := 1; z := «2¦0»; $right }",
            "thread p { t := z; i := n; if (i $compare t) { $left } } thread q { «n¦z» := 1; «n¦z» := 1; $right }",
        ],
    ),
    // Claims that hold under SC, and perhaps not under TSO.
    (
        "claiming",
        &[
            "thread p { x := 1; «¦fence;» if (y == 0) { $inside } } thread q { y := 1; «¦fence;» if (x == 0) { $inside } }",
            "thread p { x := 1; r := y; z := r + 1; } thread q { y := 1; «¦fence;» s := x; t := z; assert s == 1 || t != «1¦2¦3»; }",
            "thread p { x := 1; do { r := y; assert r «== 0¦<= 1»; } while (r «== 0¦!= 2»); } thread q { y := «1¦2»; «¦fence;» $wait $claim }",
            "thread p { x := 1; r := y; z := r + 1; } thread q { y := 1; fence; do { s := x; t := z; assert s == 1 || t != 1; } while (s == 0); }",
            "thread p 2 { a[tid] := 1; «¦fence;» while (a[1 - tid] == 1) skip; $inside a[tid] := 0; }",
        ],
    ),
    ("inside", &["t := fetch_add(n, 1); assert t == 0;"]),
];
