//! Timing jobs, R and whole commands.

use std::process::{Command, ExitCode};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use rsstilt::Simulation;

/// Set when this program runs itself as `rsstilt`, to learn that command's peak memory.
const AS_COMMAND: &str = "RSSTILT_BENCH_AS_COMMAND";

/// Work to be timed.
pub struct Job(Box<dyn Fn() -> Result<()> + Sync>);

impl Job {
    pub fn new(work: impl Fn() -> Result<()> + Sync + 'static) -> Self {
        Self(Box::new(work))
    }

    /// Each run has a seed of its own, so that it finds no table left by another.
    pub fn simulation(simulation: Simulation) -> Self {
        static NEXT_SEED: AtomicU64 = AtomicU64::new(1);
        Self::new(move || {
            let mut simulation = simulation.clone();
            simulation.seed = NEXT_SEED.fetch_add(1, Ordering::Relaxed);
            Ok(simulation.run().map(|result| drop(std::hint::black_box(result)))?)
        })
    }
}

/// Each job's best time on one thread. The jobs take turns, so that a busy spell cannot favour one.
pub fn best_times(jobs: &[Job], rounds: usize) -> Result<Vec<f64>> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let mut best = vec![f64::INFINITY; jobs.len()];
    for _ in 0..rounds {
        for (job, best) in jobs.iter().zip(&mut best) {
            let started = Instant::now();
            pool.install(&job.0)?;
            *best = best.min(started.elapsed().as_secs_f64());
        }
    }
    Ok(best)
}

/// R's best time, without its start-up, and its size; `None` where R is absent.
pub fn r_cell(sampler: &str, rounds: usize) -> Result<Option<(f64, f64)>> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/speed/ear_cell.R");
    let mut best = (f64::INFINITY, 0.0);
    for _ in 0..rounds {
        let Ok(output) = Command::new("Rscript").args([script, sampler]).env("OMP_NUM_THREADS", "1").output()
        else {
            return Ok(None);
        };
        ensure!(output.status.success(), "R failed: {}", String::from_utf8_lossy(&output.stderr));
        let printed = String::from_utf8(output.stdout)?;
        let (seconds, size) = printed.trim().split_once(' ').context("R printed no result")?;
        best = (best.0.min(seconds.parse()?), size.parse()?);
    }
    Ok(Some(best))
}

pub struct CommandCost {
    pub seconds: f64,
    /// Known on Linux only.
    pub peak_megabytes: String,
    pub stages: Vec<(String, f64)>,
}

pub fn run_command<'a>(arguments: impl IntoIterator<Item = &'a str>) -> Result<CommandCost> {
    cost_of(Command::new(std::env::current_exe()?).args(arguments).env(AS_COMMAND, "1"))
}

pub fn cost_of(command: &mut Command) -> Result<CommandCost> {
    let started = Instant::now();
    let output = command.output()?;
    let seconds = started.elapsed().as_secs_f64();
    let log = String::from_utf8(output.stderr)?;
    ensure!(output.status.success(), "the command failed: {log}");

    let kilobytes =
        |line: &str| line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse::<f64>().ok();
    let stage = |line: &str| {
        let (name, time) = line.split_once(": done in ")?;
        Some((name.to_owned(), time.trim_end_matches(" s").parse().ok()?))
    };
    let peak_megabytes =
        log.lines().find_map(kilobytes).map_or("unknown".into(), |kb| format!("{:.1}", kb / 1024.0));
    Ok(CommandCost { seconds, peak_megabytes, stages: log.lines().filter_map(stage).collect() })
}

/// In a child started by [`run_command`], runs the command and reports the process's memory.
pub fn act_as_command() -> Option<ExitCode> {
    std::env::var_os(AS_COMMAND)?;
    let status = rsstilt::cli::main();
    eprintln!("{}", std::fs::read_to_string("/proc/self/status").unwrap_or_default());
    Some(status)
}
