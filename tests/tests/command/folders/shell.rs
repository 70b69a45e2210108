//! The command as started by a shell, in a namespace, or under `strace`, which can fail, stop or kill it at any call.

use std::process::Child;
use std::thread::sleep;
use std::time::Duration;

use super::*;

/// Runs a script in which `$0` is the command, under another program if one is named. No signal is ignored at first.
pub(super) fn shell(desk: &Desk, under: &str, script: &str) -> Command {
    let mut command = Command::new("env");
    command.arg("--default-signal").args(under.split_whitespace());
    command.args(["sh", "-efc", script, JERKY]).current_dir(&desk.0);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub(super) fn attempt(desk: &Desk, under: &str, script: &str) -> Outcome {
    shell(desk, under, script).output().unwrap().into()
}

/// Whether a script works here. If not, the test fails where the variable `CI` is set. Elsewhere this says that the
/// test is skipped, where the test harness does not hide it.
pub(super) fn can(under: &str, script: &str) -> bool {
    use std::io::Write;
    let Outcome { code, err, .. } = attempt(&Desk::new(), under, script);
    if code != Some(0) {
        assert!(std::env::var_os("CI").is_none(), "this test needs `{under} {script}`, which fails here: {err}");
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        let notice = format!("SKIPPED {test}: `{under} {script}` fails here: {err}\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    code == Some(0)
}

/// Mounts made under this are seen by nothing else.
pub(super) const PRIVATE_MOUNTS: &str = "unshare --map-root-user --mount";
pub(super) const RENAMES: &str = "/^rename";

/// `strace`, with a fault for some system calls.
pub(super) fn injecting(calls: &str, fault: &str) -> String {
    format!("strace -f -o trace.log -e trace={calls} -e inject={calls}:{fault}")
}

pub(super) fn can_inject() -> bool {
    can(&injecting(RENAMES, "error=EIO"), "true")
}

pub(super) fn send(signal: &str, process: impl std::fmt::Display) -> bool {
    Command::new("sh").args(["-c", &format!("kill -s {signal} {process}")]).output().unwrap().status.success()
}

/// A run that is stopped just after a system call.
pub(super) struct Paused {
    tracer: Child,
    process: String,
}

impl Paused {
    pub(super) fn after(desk: &Desk, calls: &str, count: usize, arguments: &str) -> Self {
        let under = injecting(calls, &format!("signal=STOP:when={count}"));
        let mut tracer = shell(desk, &under, &format!("echo $$ >process; exec \"$0\" {arguments}")).spawn().unwrap();
        while !fs::read_to_string(desk.path("trace.log")).is_ok_and(|log| log.contains("stopped by SIGSTOP")) {
            assert!(tracer.try_wait().unwrap().is_none(), "it ended before call {count} of {calls}");
            sleep(Duration::from_millis(10));
        }
        Self { tracer, process: desk.read("process").trim().to_owned() }
    }

    pub(super) fn resume(mut self) -> Outcome {
        assert!(send("CONT", &self.process));
        let err = std::io::read_to_string(self.tracer.stderr.take().unwrap()).unwrap();
        Outcome { code: self.tracer.wait().unwrap().code(), out: String::new(), err }
    }
}

impl Drop for Paused {
    fn drop(&mut self) {
        if self.tracer.try_wait().unwrap().is_none() {
            send("KILL", &self.process);
            self.tracer.wait().unwrap();
        }
    }
}

/// The files under a folder that are not hidden.
pub(super) fn visible(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    files(folder).into_iter().filter(|(name, _)| !name.starts_with('.')).collect()
}

/// A run with few files, without its `--out`.
pub(super) fn brief_run(settings: &str) -> String {
    format!("run {SMALL} --set output.frames=[0.4] --write tables {settings}")
}

/// Makes the folders `old` and `new`, of `brief_run` without and with `OTHER`, and gives their files.
pub(super) fn old_and_new(desk: &Desk) -> [BTreeMap<String, Vec<u8>>; 2] {
    [("old", ""), ("new", OTHER)].map(|(name, settings)| {
        desk.run(&format!("{} --out {name}", brief_run(settings)));
        files(&desk.path(name))
    })
}
