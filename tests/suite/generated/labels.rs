//! Columns of labels and ids. Many real labels are also names of statistics: N, SE, SD, Max, Sum.

use crate::generated::dice::Dice;
use crate::generated::table::{Column, Role};

#[derive(Clone, Copy)]
struct Vocabulary {
    heading: &'static str,
    /// Separated by commas.
    words: &'static str,
}

const DATES: Vocabulary =
    Vocabulary { heading: "date", words: "2024-05-01,2024-05-02,2024-05-08,2024-05-15,2024-06-03" };
const OBSERVERS: Vocabulary = Vocabulary { heading: "observer", words: "JK,SD,AM,SE,CV,MN" };
const VOCABULARIES: &[Vocabulary] = &[
    DATES,
    OBSERVERS,
    Vocabulary { heading: "aspect", words: "N,NE,E,SE,S,SW,W,NW" },
    Vocabulary { heading: "side", words: "N,E,S,W" },
    Vocabulary { heading: "slope", words: "North,East,South,West" },
    Vocabulary { heading: "state", words: "AL,CA,IA,MD,ME,MN,MO,NC,ND,NE,NY,SC,SD,TX,VA,WA" },
    Vocabulary {
        heading: "state",
        words: "Alabama,Iowa,Maine,Minnesota,N Dakota,S Dakota,N. Carolina,New York,Texas,West Virginia",
    },
    Vocabulary { heading: "treatment", words: "control,N,P,K,NP,NPK" },
    Vocabulary { heading: "treatment", words: "control,Low N,High N" },
    Vocabulary { heading: "fertiliser", words: "N,P" },
    Vocabulary { heading: "tillage", words: "none,min,standard,max" },
    Vocabulary { heading: "condition", words: "poor,average,good" },
    Vocabulary { heading: "season", words: "Spring,Summer,Autumn,Winter" },
    Vocabulary { heading: "season", words: "Spr,Sum,Aut,Win" },
    Vocabulary { heading: "name", words: "Max,Min,Sem,Anna,Med,Jonas,Mia,Tot,Lena,Omar,Ines,Ravi" },
    Vocabulary { heading: "grazed", words: "Y,N" },
    Vocabulary { heading: "visited", words: "01/05/2024,02/05/2024,14/05/2024,03/06/2024" },
    Vocabulary { heading: "recorder", words: "Max,Anna,Min" },
];

#[derive(Clone, Copy)]
enum Arrangement {
    Random,
    InTurn,
    ByBlock,
    /// One label is the rule, so that another may occur just once.
    MostlyOne,
}

/// Up to two columns that are unrelated to the values. `blocks` has the block of each row.
pub fn label_columns(dice: &mut Dice, blocks: &[usize]) -> Vec<Column> {
    let mut vocabularies = match dice.between(1, 10) {
        1..=2 => vec![],
        3..=7 => vec![dice.pick(VOCABULARIES)],
        8..=9 => vec![dice.pick(VOCABULARIES), dice.pick(VOCABULARIES)],
        _ => vec![DATES, OBSERVERS],
    };
    vocabularies.dedup_by_key(|vocabulary| vocabulary.heading);
    vocabularies.into_iter().map(|vocabulary| label_column(dice, vocabulary, blocks)).collect()
}

fn label_column(dice: &mut Dice, vocabulary: Vocabulary, blocks: &[usize]) -> Column {
    use Arrangement::*;
    let mut words: Vec<&str> = vocabulary.words.split(',').collect();
    dice.shuffle(&mut words);
    let arrangement = dice.pick(&[Random, Random, InTurn, ByBlock, MostlyOne]);
    let blank_chance = dice.pick(&[0.0, 0.0, 0.0, 0.08]);
    let label = |(row, block): (usize, &usize)| match arrangement {
        _ if dice.chance(blank_chance) => "",
        InTurn => words[row % words.len()],
        ByBlock => words[block % words.len()],
        MostlyOne if dice.chance(0.85) => words[0],
        Random | MostlyOne => dice.pick(&words),
    };
    Column::new(vocabulary.heading, Role::Label, blocks.iter().enumerate().map(label))
}

#[derive(Clone, Copy)]
enum IdStyle {
    Serial,
    RowNamesOfR,
    IndexOfPandas,
    Padded,
    Prefixed,
    WithSkips,
    Shuffled,
    Grid,
}

pub fn id_column(dice: &mut Dice, row_count: usize) -> Column {
    use IdStyle::*;
    let style =
        dice.pick(&[Serial, Serial, RowNamesOfR, IndexOfPandas, Padded, Prefixed, WithSkips, Shuffled, Grid]);
    let prefix = dice.pick(&["P", "T-", "N", "Plot ", "Q", "SE-"]);
    let id = |row: usize| match style {
        Serial | RowNamesOfR => (row + 1).to_string(),
        IndexOfPandas => row.to_string(),
        Padded => format!("{:04}", row + 1),
        Prefixed => format!("{prefix}{}", row + 1),
        WithSkips | Shuffled => (101 + 4 * row + dice.between(0, 3)).to_string(),
        Grid => format!("{}{}", ["A", "B", "C", "D"][row % 4], row / 4 + 1),
    };
    let mut ids: Vec<String> = (0..row_count).map(id).collect();
    if matches!(style, Shuffled) {
        dice.shuffle(&mut ids);
    }
    let heading = match style {
        RowNamesOfR | IndexOfPandas => "",
        _ => dice.pick(&["id", "id", "ID", "plot", "tag"]),
    };
    Column::new(heading, Role::Id, ids)
}
