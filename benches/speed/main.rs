//! `make bench`: speed and memory as ratios from one run, printed as Markdown.

mod measure;

use std::hint::black_box;
use std::process::ExitCode;

use anyhow::Result;
use measure::{Job, best_times, r_cell, run_command};
use rand::{Rng, SeedableRng};
use rsstilt::{Alternative, Family, Method, Noise, Population, Sampler, Scenario, Study};

const D2: &str = "8,3,3,2,4";

fn cell(method: Method, design: &str) -> Result<Study> {
    let noise = if method == Method::Iear { Noise::Ranking(0.5) } else { Noise::None };
    let scenario = Scenario { population: Population::Named(Family::Normal), design: design.parse()?, noise };
    Ok(Study::new(scenario, [method.into()]))
}

/// One ChaCha8 word for each resampled value, generated in bulk, which is the fastest way.
fn floor(study: &Study) -> Job {
    let (replicates, words) = (study.replicates, study.resamples * study.scenario.design.total());
    Job::new(1, move || {
        let (mut generator, mut bytes) = (rand_chacha::ChaCha8Rng::seed_from_u64(1), vec![0; 4 * words]);
        for _ in 0..replicates {
            generator.fill_bytes(black_box(&mut bytes));
        }
        Ok(())
    })
}

fn cells() -> Result<()> {
    let ear = cell(Method::Ear, D2)?;
    let quick = [
        ("the floor: one ChaCha8 word a value", floor(&ear)),
        ("`ear`", Job::study(1, ear.clone())),
        (
            "`ear` without vector instructions",
            Job::study(1, Study { sampler: Sampler::Portable, ..ear.clone() }),
        ),
        ("`iear`", Job::study(1, cell(Method::Iear, D2)?)),
        ("`pb`", Job::study(1, cell(Method::Pb, D2)?)),
    ];
    let (names, jobs): (Vec<&str>, Vec<Job>) = quick.into_iter().unzip();
    let mut rows: Vec<(String, f64)> =
        names.into_iter().map(String::from).zip(best_times(&jobs, 40)?).collect();
    let steps = Job::study(1, Study { sampler: Sampler::Steps, ..ear.clone() });
    rows.push(("`ear` step by step".into(), best_times(&[steps], 3)?[0]));

    let ours = ear.run()?.rates.into_iter().find(|rate| rate.alternative == Alternative::TwoSided);
    for (sampler, name) in [("steps", "`ear` in base R"), ("tables", "`ear` in base R, with our tables")] {
        let Some((seconds, size)) = r_cell(sampler, 3)? else {
            println!(
                "Rscript was not found, so the R cells are skipped; Debian's r-base-core provides it.\n"
            );
            break;
        };
        let agrees = ours.as_ref().is_some_and(|ours| (ours.rate() - size).abs() < 6.0 * ours.mcse());
        anyhow::ensure!(agrees, "R's size is {size}, so it is not doing the same job");
        rows.push((name.into(), seconds));
    }

    println!("| One cell, one thread | ms | × `ear` | × floor |\n| :-- | --: | --: | --: |");
    for (name, seconds) in &rows {
        println!(
            "| {name} | {:.1} | {:.2} | {:.2} |",
            1e3 * seconds,
            seconds / rows[1].1,
            seconds / rows[0].1
        );
    }
    Ok(())
}

fn growth() -> Result<()> {
    let ten_times_k = vec!["4"; 50].join(",");
    let cases = [
        ("the `ear` cell", D2, 2_000, 500),
        ("10 × n", "80,30,30,20,40", 2_000, 500),
        ("10 × k (n grows with it)", &ten_times_k, 2_000, 500),
        ("10 × resamples", D2, 2_000, 5_000),
        ("10 × replicates", D2, 20_000, 500),
        ("100 × replicates", D2, 200_000, 500),
    ];
    let job = |&(_, design, replicates, resamples): &(&str, &str, usize, usize)| {
        Ok(Job::study(1, Study { replicates, resamples, ..cell(Method::Ear, design)? }))
    };
    let times = best_times(&cases.iter().map(job).collect::<Result<Vec<_>>>()?, 10)?;
    println!("\n| Growth, one thread | × time | Peak MB |\n| :-- | --: | --: |");
    for ((name, design, replicates, resamples), seconds) in cases.into_iter().zip(&times) {
        let flags = format!("--design {design} --replicates {replicates} --resamples {resamples}");
        let command = format!("simulate --population normal --method ear --threads 1 {flags}");
        println!(
            "| {name} | {:.1} | {} |",
            seconds / times[0],
            run_command(command.split(' '))?.peak_megabytes
        );
    }
    Ok(())
}

fn threads(extra: &[String]) -> Result<()> {
    let long = Study { replicates: 10_000, ..cell(Method::Ear, D2)? };
    let cell_times = best_times(&[Job::study(1, long.clone()), Job::study(2, long)], 15)?;
    let paper = |threads: &str| {
        let folder = tempfile::tempdir()?;
        let out = folder.path().to_string_lossy();
        run_command(
            ["paper", "--threads", threads, "--out", &out]
                .into_iter()
                .chain(extra.iter().map(String::as_str)),
        )
    };
    let (one, two) = (paper("1")?, paper("2")?);

    println!("\n| Seconds | 1 thread | 2 threads | Speed-up |\n| :-- | --: | --: | --: |");
    let row = |name: &str, one: f64, two: f64| {
        println!("| {name} | {one:.2} | {two:.2} | {:.2} |", one / two.max(0.005))
    };
    row("the `ear` cell at 10,000 replicates", cell_times[0], cell_times[1]);
    for ((stage, one), (_, two)) in one.stages.iter().zip(&two.stages) {
        row(&format!("stage `{stage}`"), *one, *two);
    }
    row("all of `make paper`", one.seconds, two.seconds);
    println!("\n`make paper` peaks at {} MB on two threads.", two.peak_megabytes);
    Ok(())
}

fn main() -> Result<ExitCode> {
    if let Some(status) = measure::act_as_command() {
        return Ok(status);
    }
    cells()?;
    growth()?;
    threads(&std::env::args().skip(1).filter(|argument| argument != "--bench").collect::<Vec<_>>())?;
    Ok(ExitCode::SUCCESS)
}
