//! Arguments that were given, and that no chosen method uses.

use rsstilt::testing::MeanTest;
use rsstilt::{Caller, Caution, Code};

use crate::arguments::Arguments;

/// The arguments that only some tests of the mean use.
const OPTIONAL: [Optional; 3] = [
    Optional { name: "cycle", users: "the method liu", is_used_by: |test| test == MeanTest::Liu },
    Optional {
        name: "ranking_noise",
        users: "the methods ieat and iear",
        is_used_by: |test| matches!(test, MeanTest::Ieat | MeanTest::Iear),
    },
    Optional { name: "resamples", users: "a bootstrap method", is_used_by: MeanTest::resamples },
];

struct Optional {
    name: &'static str,
    users: &'static str,
    is_used_by: fn(MeanTest) -> bool,
}

/// Warns of each of these `names` that was given, and that none of the `tests` uses.
pub fn unused(arguments: Arguments, names: &[&str], tests: &[MeanTest]) -> Vec<Caution> {
    let is_unused = |optional: &&Optional| {
        names.contains(&optional.name)
            && arguments.has(optional.name)
            && !tests.iter().copied().any(optional.is_used_by)
    };
    let caution = |Optional { name, users, .. }: &Optional| {
        let name = if arguments.caller == Caller::R { name.replace('_', ".") } else { (*name).to_owned() };
        Code::UnusedSetting.says(format!("`{name}` has no effect, since it is only for {users}"))
    };
    OPTIONAL.iter().filter(is_unused).map(caution).collect()
}
