//! Progress and warnings, which go to stderr. A closed stderr is no reason to stop.

use std::fmt::Display;
use std::io::{IsTerminal, Write};
use std::sync::LazyLock;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::foundation::monitor::Monitor;

/// Quicker commands show no progress.
const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(120);

/// What the progress bar follows. Long work is given a clone.
pub static MONITOR: LazyLock<Monitor> = LazyLock::new(Monitor::default);
static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);

pub fn note(message: &str) {
    above_progress(|| drop(writeln!(std::io::stderr(), "{message}")));
}

pub fn warn(message: &str) {
    note(&format!("warning: {message}"));
}

pub fn warn_all(messages: &[impl Display]) {
    messages.iter().for_each(|message| warn(&message.to_string()));
}

/// Runs `write` with the progress bar out of its way.
pub fn above_progress<T>(write: impl FnOnce() -> T) -> T {
    BAR.suspend(write)
}

/// Says what the progress bar is measuring.
pub fn label_progress(label: &str) {
    BAR.set_message(label.to_owned());
}

/// Runs `work`. If it lasts and stderr is a terminal, the time and [`MONITOR`]'s current pass show.
pub fn with_progress<T>(work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    BAR.set_style(
        ProgressStyle::with_template("{spinner} {msg} {elapsed} {wide_bar}")
            .unwrap_or(ProgressStyle::default_bar()),
    );
    let (running, finished) = std::sync::mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let outlasts =
                |time| finished.recv_timeout(time) == Err(std::sync::mpsc::RecvTimeoutError::Timeout);
            if outlasts(PATIENCE) {
                BAR.set_draw_target(ProgressDrawTarget::stderr());
            }
            while outlasts(TICK) {
                let (done, total) = MONITOR.progress();
                BAR.set_length(total.max(1) as u64);
                BAR.set_position(done as u64);
                BAR.tick();
            }
            BAR.finish_and_clear();
        });
        let _running = running;
        work()
    })
}
