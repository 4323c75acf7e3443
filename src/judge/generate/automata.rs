//! Random automata, for what `.tso` cannot say: blocks over several cells, blocks that cannot
//! end, computed addresses in one flat memory, and 32-bit arithmetic.

use fastrand::Rng;

use super::pick;

pub fn draw(rng: &mut Rng) -> Vec<String> {
    let threads = pick(rng, &[2, 2, 3]);
    let mut writer = Writer {
        cells: rng.u32(2..=3),
        wraps: rng.u8(..4) == 0,
        computes_addresses: rng.u8(..4) == 0,
        rng,
        lines: Vec::new(),
        states: 0,
    };
    for thread in 0..threads {
        let copies = if threads == 2 && writer.rng.u8(..8) == 0 { " 2" } else { "" };
        writer.lines.push(format!("thread t{thread}{copies}"));
        let mut at = writer.fresh_state();
        writer.lines.push(format!("initial q{at}"));
        for _ in 0..writer.rng.u32(1..=5 - threads) {
            at = writer.statement(at);
        }
        writer.lines.push("end".to_owned());
    }
    writer.lines
}

type State = u32;

struct Writer<'a> {
    rng: &'a mut Rng,
    lines: Vec<String>,
    states: State,
    cells: u32,
    wraps: bool,
    computes_addresses: bool,
}

impl Writer<'_> {
    /// Writes a statement that starts at `from`, and returns where it ends.
    fn statement(&mut self, from: State) -> State {
        match self.rng.u8(..14) {
            0..2 => self.write(from),
            2 => self.read(from),
            3..7 => {
                let written = self.write(from);
                self.read(written)
            }
            7 => {
                let written = self.write(from);
                self.step(written, "mfence")
            }
            8 => {
                let read = self.read(from);
                self.branch(read, Self::statement)
            }
            9..12 => self.block(from),
            _ => self.wait(from),
        }
    }

    fn block(&mut self, from: State) -> State {
        let mut at = self.step(from, "lock");
        for _ in 0..self.rng.u32(1..=3) {
            at = match self.rng.u8(..6) {
                0..2 => self.read(at),
                2..4 => self.write(at),
                4 => {
                    let read = self.read(at);
                    self.branch(read, Self::write)
                }
                _ => {
                    let (read, test) = (self.read(at), self.test());
                    self.step(read, &format!("check {test}"))
                }
            };
        }
        self.step(at, "unlock")
    }

    /// Repeats a read or a block until a test holds.
    fn wait(&mut self, head: State) -> State {
        let tried = if self.rng.bool() { self.read(head) } else { self.block(head) };
        let test = self.test();
        self.transition(tried, head, &format!("check ! {test}"));
        self.step(tried, &format!("check {test}"))
    }

    fn branch(&mut self, from: State, body: fn(&mut Self, State) -> State) -> State {
        let test = self.test();
        let taken = self.step(from, &format!("check {test}"));
        let end = body(self, taken);
        self.transition(from, end, &format!("check ! {test}"));
        end
    }

    fn read(&mut self, from: State) -> State {
        let instruction = format!("read {} {}", self.register(), self.address());
        self.step(from, &instruction)
    }

    fn write(&mut self, from: State) -> State {
        let value = match self.rng.u8(..6) {
            0 => self.register().to_owned(),
            1 => format!("+ {} 1", self.register()),
            2 if self.wraps => format!("+ {} 2147483647", self.register()),
            3 if self.wraps => "2147483647".to_owned(),
            _ => pick(self.rng, &["0", "1", "1", "2"]).to_owned(),
        };
        let instruction = format!("write {value} {}", self.address());
        self.step(from, &instruction)
    }

    fn address(&mut self) -> String {
        match self.rng.u8(..6) {
            0 if self.computes_addresses => self.register().to_owned(),
            1 if self.computes_addresses => format!("+ {} 1", self.register()),
            _ => self.rng.u32(..self.cells).to_string(),
        }
    }

    fn test(&mut self) -> String {
        let comparison = pick(self.rng, &["==", "==", "!=", "<", ">"]);
        format!("{comparison} {} {}", self.register(), self.rng.u8(..2))
    }

    fn register(&mut self) -> &'static str {
        pick(self.rng, &["r", "r", "r", "s"])
    }

    fn step(&mut self, from: State, instruction: &str) -> State {
        let to = self.fresh_state();
        self.transition(from, to, instruction);
        to
    }

    fn transition(&mut self, from: State, to: State, instruction: &str) {
        self.lines.push(format!("transition q{from} q{to} {instruction}"));
    }

    fn fresh_state(&mut self) -> State {
        self.states += 1;
        self.states
    }
}
