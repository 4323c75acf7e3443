//! Random texts that vary control flow and layout, with no regard for what they compute.

use fastrand::Rng;

use crate::formats::Format;

/// The same texts on every run, in all formats and notations.
pub fn texts(rounds: u64) -> impl Iterator<Item = (Format, String)> {
    (0..rounds).flat_map(|seed| {
        let random = &mut Rng::with_seed(seed);
        let line_end = pick(random, &["\n", "\r\n"]);
        [
            (Format::Tso, structured(random)),
            (Format::Tso, labelled(random)),
            (Format::Automata, automaton(random)),
            (Format::Litmus, litmus(random)),
        ]
        .map(|(format, text)| (format, text.replace('\n', line_end)))
    })
}

fn pick<'a>(random: &mut Rng, options: &[&'a str]) -> &'a str {
    options[random.usize(..options.len())]
}

const ACTIONS: [&str; 13] = [
    "x := 1;",
    "y := r;",
    "a[r] := x + y;",
    "r := x;",
    "r := a[y];",
    "r := -(r + 1) * 2;",
    "r := cas(x, r, 1);",
    "r := xchg(y, r);",
    "havoc(r, r <= x);",
    "assert r < 3 || y;",
    "assume r;",
    "fence;",
    "skip;",
];

const CONDITIONS: [&str; 7] =
    ["*", "r", "true", "x == 0", "r < 2 && y", "!cas(x, 0, 1)", "x ? r : y"];

fn structured(random: &mut Rng) -> String {
    let mut body = || {
        let [first, second, third] = [(); 3].map(|()| statement(random, 3, false));
        format!("{{\n  local r;\n  {first}\nA: {second}\n  B:\n  {third}\n}}")
    };
    let (procedure, thread) = (body(), body());
    let thread = thread.replace("A: ", "  f(r);\nA: ");
    format!("var x, y = 2, a[] = {{1, *}};\nprocedure f(p) {procedure}\nthread t 2 {thread}\n")
}

fn statement(random: &mut Rng, depth: u32, in_loop: bool) -> String {
    let gap = pick(random, &[" ", "\n    ", " // note\n\t", " /* note */ "]);
    let condition = pick(random, &CONDITIONS);
    let choice = if depth == 0 { random.u8(8..16) } else { random.u8(..16) };
    let mut inner = |in_loop| statement(random, depth - 1, in_loop);
    match choice {
        0 | 1 => format!("{{{gap}{}{gap}{}{gap}}}", inner(in_loop), inner(in_loop)),
        2 => format!("if ({condition}){gap}{}", inner(in_loop)),
        3 => format!("if ({condition}) {}{gap}else {}", inner(in_loop), inner(in_loop)),
        4 => format!("while ({condition}){gap}{}", inner(true)),
        5 => format!("do {}{gap}while ({condition});", inner(true)),
        6 => format!("atomic {{ {}{gap}{} }}", inner(in_loop), inner(in_loop)),
        7 => format!("either {{ {} }} or {{{gap}{} }}", inner(in_loop), inner(in_loop)),
        8 if in_loop => pick(random, &["break;", "continue;"]).to_owned(),
        9 => pick(random, &["goto A;", "goto B;", "goto A, B;", "return;", "x := 2;"]).to_owned(),
        _ => pick(random, &ACTIONS).to_owned(),
    }
}

/// Edges between a few numbered states, each written by `line`.
fn edges(random: &mut Rng, actions: &[&str], line: fn(u8, u8, &str) -> String) -> String {
    let edge = |from| {
        let from = if random.u8(..4) == 0 { random.u8(..6) } else { from };
        let to = if random.u8(..3) == 0 { random.u8(..7) } else { from + 1 };
        line(from, to, pick(random, actions)) + pick(random, &["\n", "\n  ", " "])
    };
    [0, 1, 2, 2, 3, 4, 4, 5].map(edge).concat()
}

fn labelled(random: &mut Rng) -> String {
    let edges =
        edges(random, &ACTIONS, |from, to, action| format!("l{from}: {action} goto l{to};"));
    format!("program p vars x y a\nthread t regs r init l0 begin\nl0: skip; goto l1;\n{edges}end")
}

fn automaton(random: &mut Rng) -> String {
    let actions = [
        "write 1 0",
        "write + r 1 r",
        "read r 1",
        "check == r 0",
        "check != r 0",
        "check ! r",
        "check r",
        "local r - 0 r",
        "noop",
        "mfence",
        "lock",
        "unlock",
    ];
    let edges =
        edges(random, &actions, |from, to, action| format!("transition q{from} q{to} {action}"));
    format!("# note\nthread t 2\ninitial q{}\n{edges}end\n", random.u8(..2))
}

fn litmus(random: &mut Rng) -> String {
    let instructions = [
        "",
        "MOV [x],$1",
        "MOV [y],EAX",
        "MOV EAX,[y]",
        "MOV EBX,[x] (* | *)",
        "INC [x]",
        "DEC EAX",
        "LOCK; ADD [y],$1",
        "XCHG [x],EBX",
        "LOCK CMPXCHG [x],EBX",
        "CMP EAX,$1",
        "CMP [y],EBX",
        "JE A",
        "JNE B",
        "JLE A",
        "JMP B",
        "SETB BL",
        "MFENCE",
        "SFENCE",
        "NOP",
    ];
    let rows = 6;
    let label_rows = [(); 2].map(|()| [random.usize(..rows), random.usize(..rows)]);
    let mut text = String::from("X86 random\n{ y = 1; 0:EBX = 2; }\n P0 | P1 ;\n");
    for row in 0..rows {
        let cells = label_rows.map(|[a, b]| {
            let (a, b) = (if a == row { "A: " } else { "" }, if b == row { "B: " } else { "" });
            format!(" {a}{b}{} ", pick(random, &instructions))
        });
        text += &(cells.join("|") + pick(random, &[";\n", ";\n", "; (* a\nb *)", ";"]));
    }
    text + "exists (0:EAX=0)\n"
}
