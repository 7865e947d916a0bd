//! One simulated cell: against the floor and R, and as it grows.

use std::hint::black_box;

use anyhow::{Result, ensure};
use rand::SeedableRng;
use rand_chacha::ChaCha8Core;
use rand_chacha::rand_core::block::Generator;
use rsstilt::{Alternative, Family, MeanTest, Noise, Population, Sampler, Scenario, Simulation};

use crate::measure::{Job, best_times, r_cell, run_command};

const D2: &str = "8,3,3,2,4";
const TEN_TIMES_N: &str = "80,30,30,20,40";

fn cell(test: MeanTest, design: &str, change: impl Fn(&mut Simulation)) -> Result<Simulation> {
    let noise = if test == MeanTest::Iear { Noise::Ranking(0.5) } else { Noise::None };
    let scenario = Scenario { population: Population::Named(Family::Normal), design: design.parse()?, noise };
    let mut simulation = Simulation::new(scenario, [test]);
    change(&mut simulation);
    Ok(simulation)
}

/// One ChaCha8 word for each resampled value, straight from the cipher. Going through a generator's
/// buffer adds a copy, whose cost depends on where the allocator and the stack happen to put it.
fn floor(cell: &Simulation) -> Job {
    #[repr(align(64))]
    struct Aligned([u32; 64]);

    let words = cell.replicates * cell.resamples * cell.scenario.design.total();
    Job::new(move || {
        let mut cipher = ChaCha8Core::seed_from_u64(1);
        let mut output = Aligned([0; 64]);
        for _ in 0..words / output.0.len() {
            cipher.generate(black_box(&mut output.0));
        }
        Ok(())
    })
}

pub fn one_cell() -> Result<()> {
    let ear = cell(MeanTest::Ear, D2, |_| ())?;
    let job = |test, change: fn(&mut Simulation)| cell(test, D2, change).map(Job::simulation);
    let quick = [
        ("the floor: one ChaCha8 word a value", floor(&ear)),
        ("`ear`", Job::simulation(ear.clone())),
        ("`ear`, drawing every resample", job(MeanTest::Ear, |cell| cell.stops_early = false)?),
        ("`ear` without vector instructions", job(MeanTest::Ear, |cell| cell.sampler = Sampler::Portable)?),
        ("`iear`", job(MeanTest::Iear, |_| ())?),
        ("`pb`", job(MeanTest::Pb, |_| ())?),
        ("`shape`, with building its table", job(MeanTest::Shape, |_| ())?),
    ];
    let (names, jobs): (Vec<&str>, Vec<Job>) = quick.into_iter().unzip();
    let mut rows: Vec<(&str, f64)> = names.into_iter().zip(best_times(&jobs, 40)?).collect();
    let steps = job(MeanTest::Ear, |cell| {
        cell.sampler = Sampler::Steps;
        cell.stops_early = false;
    })?;
    rows.push(("`ear` step by step", best_times(&[steps], 3)?[0]));

    let ours = ear.run()?.rates.into_iter().find(|rate| rate.alternative == Alternative::TwoSided);
    for (sampler, name) in [("steps", "`ear` in base R"), ("tables", "`ear` in base R, with our tables")] {
        let Some((seconds, size)) = r_cell(sampler, 3)? else {
            println!(
                "Rscript was not found, so the R cells are skipped; Debian's r-base-core provides it.\n"
            );
            break;
        };
        let agrees = ours.as_ref().is_some_and(|ours| (ours.rate - size).abs() < 6.0 * ours.mcse);
        ensure!(agrees, "R's size is {size}, so it is not doing the same job");
        rows.push((name, seconds));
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

pub fn growth() -> Result<()> {
    let ten_times_k = vec!["4"; 50].join(",");
    let cases = [
        ("the cell", D2, 2_000, 500),
        ("10 × n", TEN_TIMES_N, 2_000, 500),
        ("10 × k (n grows with it)", &ten_times_k, 2_000, 500),
        ("10 × resamples", D2, 2_000, 5_000),
        ("10 × replicates", D2, 20_000, 500),
    ];
    let mut jobs = Vec::new();
    for (_, design, replicates, resamples) in cases {
        for (test, stops_early) in [(MeanTest::Ear, true), (MeanTest::Ear, false), (MeanTest::Shape, true)] {
            let scale = |cell: &mut Simulation| {
                cell.replicates = replicates;
                cell.resamples = resamples;
                cell.stops_early = stops_early;
            };
            jobs.push(Job::simulation(cell(test, design, scale)?));
        }
    }
    let times = best_times(&jobs, 10)?;
    println!(
        "\n| × time, one thread | `ear` | `ear`, every resample | `shape` | Peak MB, `ear` |\n| :-- | --: | --: | --: | --: |"
    );
    for ((name, design, replicates, resamples), own) in cases.into_iter().zip(times.chunks(3)) {
        let ratios: String =
            own.iter().zip(&times).map(|(own, first)| format!(" {:.1} |", own / first)).collect();
        let flags = format!("--design {design} --replicates {replicates} --resamples {resamples}");
        let command = format!("simulate --population normal --method ear --threads 1 {flags}");
        println!("| {name} |{ratios} {} |", run_command(command.split(' '))?.peak_megabytes);
    }
    Ok(())
}
