//! A table of several groups that crosses layouts, ways to mark non-detects, decimal marks and footers.

use crate::generated::dice::Dice;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Layout {
    Long,
    Wide,
    Transposed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Marking {
    None,
    /// `<2.5`.
    InCell,
    /// `ND`, with a column of limits.
    Word,
    /// `U` under a heading for qualifiers, among other codes.
    Qualifier,
    /// `TRUE` and `FALSE`.
    Logical,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Notation {
    Point,
    Comma,
    /// With points between thousands. Only the first group has decimals, which show what the points are.
    Thousands,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Footer {
    None,
    Total,
    Signature,
    /// A row under each group, with its label.
    Subtotals,
}

/// A value in tenths.
#[derive(Clone, Copy)]
struct Unit {
    tenths: usize,
    is_below: bool,
}

struct Group {
    label: &'static str,
    limit: usize,
    /// By cycle, then by rank.
    units: Vec<Vec<Unit>>,
}

#[derive(Clone, Copy)]
struct Style {
    layout: Layout,
    marking: Marking,
    notation: Notation,
    footer: Footer,
}

pub struct Survey {
    style: Style,
    pub text: String,
    /// Each group's label, and its rows as a plain file.
    pub clean: Vec<(String, String)>,
}

impl Group {
    fn random(
        dice: &mut Dice,
        at: usize,
        label: &'static str,
        set_size: usize,
        cycles: usize,
        style: Style,
    ) -> Self {
        let is_whole = style.notation == Notation::Thousands && at > 0;
        let step = if is_whole { 10 } else { 1 };
        let scale = if is_whole { 10_000 } else { 100 * (at + 1) };
        let limit = scale + 5 * step;
        let has_non_detects = style.marking != Marking::None && dice.chance(0.75);
        let mut unit = |cycle: usize, rank: usize| {
            let is_below = has_non_detects && rank == 0 && dice.chance(0.6);
            // The cycle keeps a rank from being constant, and the odd tenth shows the decimal mark.
            let above = 10 * (dice.between(1, 9) + 10 * cycle + 60 * rank) + if is_whole { 0 } else { 2 };
            Unit { tenths: if is_below { limit } else { limit + above }, is_below }
        };
        let units = (0..cycles).map(|cycle| (0..set_size).map(|rank| unit(cycle, rank)).collect()).collect();
        Self { label, limit, units }
    }

    fn clean(&self) -> String {
        let line = |(rank, unit): (usize, &Unit)| {
            format!("{rank},{}{}\n", if unit.is_below { "<" } else { "" }, unit.tenths as f64 / 10.0)
        };
        let rows: String = self.units.iter().flat_map(|cycle| (1..).zip(cycle).map(line)).collect();
        format!("rank,value\n{rows}")
    }

    /// Its units as the table lays them out, each row with its key.
    fn lines(&self, layout: Layout) -> Vec<(usize, Vec<Unit>)> {
        let of_rank = |rank: usize| self.units.iter().map(|cycle| cycle[rank]).collect();
        match layout {
            Layout::Long => {
                self.units.iter().flat_map(|cycle| (1..).zip(cycle.iter().map(|&unit| vec![unit]))).collect()
            }
            Layout::Wide => (1..).zip(self.units.clone()).collect(),
            Layout::Transposed => (1..).zip((0..self.units[0].len()).map(of_rank)).collect(),
        }
    }
}

impl Style {
    fn number(self, tenths: usize) -> String {
        let whole = tenths / 10;
        let whole = match self.notation {
            Notation::Thousands if whole >= 1000 => format!("{}.{:03}", whole / 1000, whole % 1000),
            _ => whole.to_string(),
        };
        match (tenths % 10, self.notation) {
            (0, _) => whole,
            (tenth, Notation::Point) => format!("{whole}.{tenth}"),
            (tenth, _) => format!("{whole},{tenth}"),
        }
    }

    fn header(self, width: usize) -> Vec<String> {
        let numbered = |stem: &str| (1..=width).map(|at| format!("{stem}{at}")).collect();
        let (key, values) = match self.layout {
            Layout::Long => ("rank", vec!["lead".into()]),
            Layout::Wide => ("cycle", numbered("rank")),
            Layout::Transposed => ("rank", numbered("cycle")),
        };
        let marks = match self.marking {
            Marking::None | Marking::InCell => "observer",
            Marking::Word => "RL",
            Marking::Qualifier => "lab_qualifier",
            Marking::Logical => "x7",
        };
        [vec!["site".into(), key.into()], values, vec![marks.into()]].concat()
    }

    fn row(self, dice: &mut Dice, group: &Group, key: usize, units: &[Unit]) -> Vec<String> {
        let cell = |unit: &Unit| match self.marking {
            Marking::InCell if unit.is_below => format!("<{}", self.number(unit.tenths)),
            Marking::Word if unit.is_below => "ND".into(),
            _ => self.number(unit.tenths),
        };
        let mark = match self.marking {
            Marking::None | Marking::InCell => dice.pick(&["AB", "CD"]).into(),
            Marking::Word => self.number(group.limit),
            Marking::Qualifier if units[0].is_below => "U".into(),
            Marking::Qualifier => dice.pick(&["", "", "", "J", "B"]).into(),
            Marking::Logical => units[0].is_below.to_string().to_uppercase(),
        };
        [vec![group.label.into(), key.to_string()], units.iter().map(cell).collect(), vec![mark]].concat()
    }

    fn totals<'a>(
        self,
        labels: [&str; 2],
        lines: impl Iterator<Item = &'a Vec<Unit>> + Clone,
    ) -> Vec<String> {
        let width = lines.clone().next().unwrap().len();
        let total = |at: usize| self.number(lines.clone().map(|units| units[at].tenths).sum());
        labels.map(String::from).into_iter().chain((0..width).map(total)).collect()
    }
}

impl Survey {
    pub fn random(dice: &mut Dice) -> Self {
        let layout = dice.pick(&[Layout::Long, Layout::Long, Layout::Wide, Layout::Transposed]);
        let markings = [Marking::None, Marking::InCell, Marking::Word, Marking::Qualifier, Marking::Logical];
        let style = Style {
            layout,
            // A column of marks needs a row for each value.
            marking: dice.pick(&markings[..if layout == Layout::Long { 5 } else { 3 }]),
            notation: dice.pick(&[Notation::Point, Notation::Comma, Notation::Thousands]),
            footer: dice.pick(&[Footer::None, Footer::Total, Footer::Signature, Footer::Subtotals]),
        };
        let labels = dice.pick(&[["upland", "marsh", "dune"], ["N", "SE", "Total"], ["1", "2", "control"]]);
        let common_set_size = dice.between(2, 4);
        let common_cycles = dice.between(3, 6);
        let mut groups = Vec::new();
        for (at, label) in labels.into_iter().enumerate().take(dice.between(2, 3)) {
            let set_size = if layout == Layout::Wide { common_set_size } else { dice.between(2, 4) };
            let cycles = if layout == Layout::Transposed { common_cycles } else { dice.between(3, 6) };
            groups.push(Group::random(dice, at, label, set_size, cycles, style));
        }
        let clean = groups.iter().map(|group| (group.label.to_owned(), group.clean())).collect();
        Self { style, text: write(dice, &groups, style), clean }
    }

    pub fn flags(&self) -> Vec<String> {
        let marks = match self.style.marking {
            Marking::Word => "--detection-limit RL",
            Marking::Logical => "--marks x7=TRUE",
            _ => "",
        };
        format!("--by site {marks}").split_whitespace().map(String::from).collect()
    }

    pub fn kinds(&self) -> Vec<String> {
        let Style { layout, marking, notation, footer } = self.style;
        vec![
            format!("layout: {layout:?}"),
            format!("marks: {marking:?}"),
            format!("numbers: {notation:?}"),
            format!("footer: {footer:?}"),
        ]
    }
}

fn write(dice: &mut Dice, groups: &[Group], style: Style) -> String {
    let lines: Vec<_> = groups.iter().map(|group| group.lines(style.layout)).collect();
    let mut rows = Vec::new();
    for (group, own) in groups.iter().zip(&lines) {
        rows.extend(own.iter().map(|(key, units)| style.row(dice, group, *key, units)));
        if style.footer == Footer::Subtotals {
            rows.push(style.totals([group.label, "Sum"], own.iter().map(|line| &line.1)));
        }
    }
    if style.footer != Footer::Subtotals && dice.chance(0.3) {
        // The groups take turns.
        let mut turns = lines.iter().flat_map(|own| 0..own.len());
        let mut numbered: Vec<_> = rows.into_iter().map(|row| (turns.next(), row)).collect();
        numbered.sort_by_key(|row| row.0);
        rows = numbered.into_iter().map(|row| row.1).collect();
    }
    match style.footer {
        Footer::Total => {
            rows.push(style.totals(["Grand total", ""], lines.iter().flatten().map(|line| &line.1)))
        }
        Footer::Signature => rows.push(vec!["Entered by".into(), String::new()]),
        Footer::None | Footer::Subtotals => {}
    }
    rows.insert(0, style.header(lines[0][0].1.len()));
    let separator = if style.notation == Notation::Point { "," } else { dice.pick(&[";", "\t"]) };
    rows.iter().map(|row| row.join(separator) + "\n").collect()
}
