//! Whole commands: the analyses as the sample grows, and the paper.

use std::process::Command;

use anyhow::{Context, Result};
use rand::{RngExt, SeedableRng};
use rand_distr::Exp1;

use crate::measure::{CommandCost, Job, best_times, cost_of, run_command};

/// Names another build of the binary, whose `paper` is timed too.
const BASELINE: &str = "RSSTILT_BENCH_BASELINE";
const PAPER_ROUNDS: usize = 3;

/// A perfectly ranked exponential sample in sets of 5.
fn sample_file(rows: usize) -> String {
    let mut generator = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let row = |index: usize| {
        let mut set: [f64; 5] = std::array::from_fn(|_| generator.sample(Exp1));
        set.sort_by(f64::total_cmp);
        format!("{},{:.6}\n", index % 5 + 1, set[index % 5])
    };
    "rank,y\n".to_owned() + &(0..rows).map(row).collect::<String>()
}

pub fn analyses() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let cases = [
        ("`test --method edf`", "test FILE --mu0 1 --method edf", 1_000),
        ("`test --method shape`", "test FILE --mu0 1 --method shape", 1_000),
        ("`test`, all default methods", "test FILE --mu0 1", 1_000),
        ("`quantile`", "quantile FILE --p 0.9", 50_000),
        ("`plan --total n`", "plan --sd 1 --correlation 0.7 --total SIZE", 60),
        ("`proportion`", "proportion FILE --above 1", 20_000),
        ("`estimate --method wt`", "estimate FILE --method wt", 20_000),
    ];
    let mut jobs = Vec::new();
    for (command, size) in cases.iter().flat_map(|case| [(case.1, case.2), (case.1, 10 * case.2)]) {
        let file = folder.path().join(format!("{size}.csv"));
        std::fs::write(&file, sample_file(size))?;
        let fill =
            |word: &str| word.replace("SIZE", &size.to_string()).replace("FILE", &file.to_string_lossy());
        let words: Vec<String> = command.split(' ').map(fill).collect();
        jobs.push(Job::new(move || run_command(words.iter().map(String::as_str)).map(drop)));
    }
    let times = best_times(&jobs, 7)?;
    println!("\n| Command, all threads | n | ms | ms at 10 × n | Growth |\n| :-- | --: | --: | --: | --: |");
    for ((name, _, size), own) in cases.iter().zip(times.chunks(2)) {
        println!("| {name} | {size} | {:.0} | {:.0} | {:.1} |", 1e3 * own[0], 1e3 * own[1], own[1] / own[0]);
    }
    let at_larger_size = |name: &str| {
        let case = cases.iter().position(|(own, ..)| *own == name).context("no such case")?;
        anyhow::Ok(times[2 * case + 1])
    };
    let all_tests = at_larger_size("`test`, all default methods")? / at_larger_size("`test --method edf`")?;
    println!("\nOn 10,000 rows the default `test` takes {all_tests:.1} times as long as `edf` alone.");
    let estimate = at_larger_size("`estimate --method wt`")? / at_larger_size("`proportion`")?;
    println!("On 200,000 rows `estimate --method wt` takes {estimate:.1} times as long as `proportion`.");
    Ok(())
}

/// The same rows as one sample and as many groups.
pub fn groups() -> Result<()> {
    const GROUPS: usize = 1_000;
    const ROWS_OF_GROUP: usize = 100;
    let folder = tempfile::tempdir()?;
    let file = folder.path().join("groups.csv");
    let sample = sample_file(GROUPS * ROWS_OF_GROUP);
    let labelled =
        sample.lines().skip(1).enumerate().map(|(at, line)| format!("g{},{line}\n", at / ROWS_OF_GROUP));
    std::fs::write(&file, "site,rank,y\n".to_owned() + &labelled.collect::<String>())?;
    let methods = ["wt", "shape"];
    let mut jobs = Vec::new();
    for method in methods {
        for by in [&[][..], &["--by", "site"]] {
            let path = file.to_string_lossy().into_owned();
            jobs.push(Job::new(move || {
                run_command(["estimate", &path, "--method", method].into_iter().chain(by.iter().copied()))
                    .map(drop)
            }));
        }
    }
    println!(
        "\n| `estimate` of 100,000 rows | Seconds | In 1,000 groups | Ratio |\n| :-- | --: | --: | --: |"
    );
    for (method, own) in methods.iter().zip(best_times(&jobs, 3)?.chunks(2)) {
        println!("| `--method {method}` | {:.2} | {:.2} | {:.1} |", own[0], own[1], own[1] / own[0]);
    }
    Ok(())
}

/// `extra` are further arguments of `rsstilt paper`.
pub fn paper(extra: &[String]) -> Result<()> {
    let run = |threads: &str, binary: Option<&String>| {
        let folder = tempfile::tempdir()?;
        let out = folder.path().to_string_lossy();
        let arguments = ["paper", "--threads", threads, "--out", &out]
            .into_iter()
            .chain(extra.iter().map(String::as_str));
        match binary {
            Some(binary) => cost_of(Command::new(binary).args(arguments)),
            None => run_command(arguments),
        }
    };
    let baseline = std::env::var(BASELINE).ok().filter(|path| !path.is_empty());
    let mut ours = Vec::new();
    let mut theirs = Vec::new();
    for _ in 0..PAPER_ROUNDS {
        ours.push(run("2", None)?);
        theirs.extend(baseline.as_ref().map(|binary| run("2", Some(binary))).transpose()?);
    }
    let one = [run("1", None)?];

    let best = |runs: &[CommandCost], stage: Option<&str>| {
        let time = |run: &CommandCost| {
            stage.map_or(Some(run.seconds), |stage| Some(run.stages.iter().find(|own| own.0 == stage)?.1))
        };
        runs.iter().filter_map(time).reduce(f64::min)
    };
    println!("\n| Seconds | 1 thread | 2 threads | Baseline, 2 threads |\n| :-- | --: | --: | --: |");
    for stage in one[0].stages.iter().map(|stage| Some(stage.0.as_str())).chain([None]) {
        let cell =
            |runs: &[CommandCost]| best(runs, stage).map_or("-".into(), |seconds| format!("{seconds:.2}"));
        let name = stage.map_or("all of `make paper`".into(), |stage| format!("`{stage}`"));
        println!("| {name} | {} | {} | {} |", cell(&one), cell(&ours), cell(&theirs));
    }
    println!("\n`make paper` peaks at {} MB on two threads.", ours[0].peak_megabytes);
    if let Some(baseline) = theirs.first() {
        let total =
            |runs| baseline.stages.iter().filter_map(|(stage, _)| best(runs, Some(stage))).sum::<f64>();
        println!(
            "The stages that the baseline has take {:.2} times as long as its own.",
            total(&ours) / total(&theirs)
        );
    }
    Ok(())
}
