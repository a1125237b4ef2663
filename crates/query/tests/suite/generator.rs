//! Random data and queries, over a few terms and variables so that they often meet.

const NODES: [&str; 4] = [":a", ":b", ":c", ":g"];
const PROPERTIES: [&str; 3] = [":p", ":q", ":r"];
const LITERALS: [&str; 5] = ["1", "2", "'x'", "'X'", "'x'@en"];
const GRAPHS: [&str; 3] = [":g", ":h", ":i"];
const VARIABLES: [&str; 5] = ["?a", "?b", "?c", "?d", "?g"];

pub(crate) struct Generator {
    random: fastrand::Rng,
    /// How many variables have been assigned to. Each gets a new name.
    assigned: usize,
}

impl Generator {
    pub(crate) fn new(seed: u64) -> Self {
        Self {
            random: fastrand::Rng::with_seed(seed),
            assigned: 0,
        }
    }

    /// Records as TriG: named graphs, and their merge as the default graph.
    pub(crate) fn data(&mut self) -> String {
        let graphs = GRAPHS.map(|name| {
            let triples = self.several(3..10, |this| {
                format!(
                    "{} {} {} .",
                    this.pick(&NODES),
                    this.pick(&PROPERTIES),
                    this.constant()
                )
            });
            format!("{name} {{ {triples} }} {triples}")
        });
        graphs.join("\n")
    }

    /// A query that has only one right answer. A few break a rule of scope, and do not parse.
    pub(crate) fn query(&mut self) -> String {
        self.assigned = 0;
        let group = self.group(2);
        match self.random.u8(..12) {
            0 => format!("ASK {group}"),
            1 => format!("SELECT (COUNT(DISTINCT *) AS ?n) {group}"),
            2 => format!("SELECT DISTINCT ?a ?b {group}"),
            _ => format!("SELECT * {group}"),
        }
    }

    fn group(&mut self, depth: u8) -> String {
        let first = if self.random.u8(..8) == 0 {
            String::new()
        } else {
            self.triple()
        };
        let rest = self.several(0..usize::from(depth) + 3, |this| this.element(depth));
        format!("{{ {first} {rest} }}")
    }

    fn element(&mut self, depth: u8) -> String {
        let inner = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 9 } else { 22 }) {
            0..4 => self.triple(),
            4 => format!("{} {} {} .", self.subject(), self.path(2), self.object()),
            5 | 6 => format!("FILTER ({})", self.condition(depth)),
            7 => format!("BIND ({} AS {})", self.value(depth), self.new_variable()),
            8 => self.values(),
            9..12 => format!("OPTIONAL {}", self.group(inner)),
            12 | 13 => format!("MINUS {}", self.group(inner)),
            14 => format!("FILTER NOT EXISTS {}", self.group(inner)),
            15 => format!("FILTER EXISTS {}", self.group(inner)),
            16 | 17 => format!("{} UNION {}", self.group(inner), self.group(inner)),
            18 => format!(
                "GRAPH {} {}",
                self.pick(&["?g", "?g", ":g", ":none"]),
                self.group(inner)
            ),
            19 => self.group(inner),
            _ => self.subquery(inner),
        }
    }

    fn subquery(&mut self, depth: u8) -> String {
        let first = self.pick(&VARIABLES[..2]);
        let second = self.pick(&VARIABLES[2..]);
        let group = self.group(depth);
        let count = self.new_variable();
        match self.random.u8(..6) {
            0 => format!("{{ SELECT {first} {second} {group} }}"),
            1 => format!("{{ SELECT DISTINCT {first} {second} {group} }}"),
            2 => format!("{{ SELECT {first} {group} ORDER BY {first} LIMIT 2 }}"),
            3 => format!("{{ SELECT (COUNT({second}) AS {count}) {group} }}"),
            4 => format!("{{ SELECT {first} {group} GROUP BY {first} HAVING (COUNT(*) > 1) }}"),
            _ => format!("{{ SELECT {first} (COUNT(*) AS {count}) {group} GROUP BY {first} }}"),
        }
    }

    fn values(&mut self) -> String {
        let rows = self.several(0..4, |this| {
            let second = if this.random.bool() {
                "UNDEF"
            } else {
                this.constant()
            };
            format!("({} {second})", this.constant())
        });
        format!(
            "VALUES ({} {}) {{ {rows} }}",
            self.pick(&VARIABLES[..2]),
            self.pick(&VARIABLES[2..])
        )
    }

    fn triple(&mut self) -> String {
        let predicate = if self.random.u8(..12) == 0 {
            "?p"
        } else {
            self.pick(&PROPERTIES)
        };
        format!("{} {predicate} {} .", self.subject(), self.object())
    }

    fn path(&mut self, depth: u8) -> String {
        match self.random.u8(..if depth == 0 { 1 } else { 7 }) {
            0 | 1 => self.pick(&PROPERTIES).to_owned(),
            2 => format!("!{}", self.pick(&PROPERTIES)),
            3 => format!("^({})", self.path(depth - 1)),
            4 => format!(
                "({}{}{})",
                self.path(depth - 1),
                self.pick(&["/", "|"]),
                self.path(depth - 1)
            ),
            _ => format!("({}){}", self.path(depth - 1), self.pick(&["*", "+", "?"])),
        }
    }

    fn condition(&mut self, depth: u8) -> String {
        let variable = self.variable();
        match self.random.u8(..if depth == 0 { 9 } else { 11 }) {
            0 => format!("{}BOUND({variable})", self.pick(&["", "!"])),
            1 => format!("{variable} = {}", self.constant()),
            2 => format!("{variable} IN ({}, {})", self.constant(), self.pick(&NODES)),
            3 | 4 => format!("{variable} = {}", self.variable()),
            5 => format!("{} = {}", self.value(0), self.value(0)),
            6 | 7 => format!("{variable} != {}", self.object()),
            8 => format!("isIRI({variable})"),
            9 => format!(
                "{} {} {}",
                self.condition(0),
                self.pick(&["&&", "||"]),
                self.condition(depth - 1)
            ),
            _ => format!("!EXISTS {} || {}", self.group(depth - 1), self.condition(0)),
        }
    }

    fn value(&mut self, depth: u8) -> String {
        let variable = self.variable();
        match self.random.u8(..if depth == 0 { 5 } else { 6 }) {
            0 => self.constant().to_owned(),
            1 => variable,
            2 => format!("LCASE(STR({variable}))"),
            3 => format!("COALESCE({variable}, :a)"),
            4 => format!("({variable} * 1e0)"),
            _ => format!("EXISTS {}", self.group(depth - 1)),
        }
    }

    fn subject(&mut self) -> String {
        match self.random.u8(..12) {
            0 => self.pick(&NODES).to_owned(),
            _ => self.variable(),
        }
    }

    fn object(&mut self) -> String {
        match self.random.u8(..8) {
            0 => self.constant().to_owned(),
            _ => self.variable(),
        }
    }

    fn variable(&mut self) -> String {
        if self.assigned > 0 && self.random.u8(..5) == 0 {
            return format!("?v{}", self.random.usize(1..=self.assigned));
        }
        self.pick(&VARIABLES).to_owned()
    }

    /// A variable to assign to. Most are new; the rest are joined with those of other groups.
    fn new_variable(&mut self) -> String {
        if self.random.u8(..4) == 0 {
            return self.pick(&["?d", "?k"]).to_owned();
        }
        self.assigned += 1;
        format!("?v{}", self.assigned)
    }

    fn constant(&mut self) -> &'static str {
        if self.random.u8(..4) == 0 {
            self.pick(&LITERALS)
        } else {
            self.pick(&NODES)
        }
    }

    fn several(
        &mut self,
        counts: std::ops::Range<usize>,
        mut make: impl FnMut(&mut Self) -> String,
    ) -> String {
        let pieces: Vec<_> = (0..self.random.usize(counts)).map(|_| make(self)).collect();
        pieces.join(" ")
    }

    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.random.usize(..options.len())]
    }
}
