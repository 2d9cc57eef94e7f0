//! One run in a process of its own.

use std::io::{Read, Seek};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

use super::jobs::Job;
use crate::error::{Error, Result};
use crate::report::study::{Row, Status};

/// A run that outlasts its time limit by a quarter, and by this much, has hung.
const GRACE: Duration = Duration::from_secs(3);

/// The exit status, `None` if it had to be killed, and what it printed.
fn execute(mut command: Command, limit: Duration) -> std::io::Result<(Option<ExitStatus>, String)> {
    // A file, unlike a pipe, cannot fill while we wait.
    let mut output = tempfile::tempfile()?;
    let mut child = command
        .stdin(Stdio::null())
        .stdout(output.try_clone()?)
        .stderr(Stdio::null())
        .spawn()?;
    let started = Instant::now();
    let mut status = child.try_wait()?;
    while status.is_none() && started.elapsed() < limit {
        std::thread::sleep(
            (started.elapsed() / 8).clamp(Duration::from_millis(1), Duration::from_millis(50)),
        );
        status = child.try_wait()?;
    }
    if status.is_none() {
        child.kill().and_then(|()| child.wait())?;
    }
    let mut text = String::new();
    output
        .rewind()
        .and_then(|()| output.read_to_string(&mut text))?;
    Ok((status, text))
}

/// An interrupt is an error, not a result: the run must be made again on resuming.
pub(super) fn run(program: &Path, job: &Job, time_limit: f64) -> Result<Row> {
    let mut command = Command::new(program);
    command
        .args(["map", "--json"])
        .args(&job.flags)
        .arg("--")
        .arg(&job.table);
    let (status, text) = execute(command, Duration::from_secs_f64(1.25 * time_limit) + GRACE)
        .map_err(|error| Error::io("run", program, &error))?;
    let result: Value = serde_json::from_str(&text).unwrap_or_default();
    let failed = |status: Status, message: String| {
        Ok(Row {
            status,
            message,
            ..job.row.clone()
        })
    };
    match status {
        None => failed(Status::Hung, "killed long after its time limit".into()),
        _ if result["stop"] == "interrupted" => {
            Err(Error::unmet("the study was interrupted").help("run the same command to resume it"))
        }
        Some(status) if status.success() && result["area"].is_u64() => Ok(Row {
            stop: result["stop"].as_str().map(str::to_owned),
            area: result["area"].as_u64(),
            traffic: result["traffic"].as_u64(),
            regions: result["regions"].as_array().map(Vec::len),
            lower_bound: result["lower_bound"].as_u64(),
            optimal: result["optimal"].as_bool(),
            seconds: result["seconds"].as_f64(),
            ..job.row.clone()
        }),
        Some(status) => match result["error"]["message"].as_str() {
            Some(message) => failed(Status::NoMapping, message.to_owned()),
            None => failed(Status::Crashed, status.to_string()),
        },
    }
}
