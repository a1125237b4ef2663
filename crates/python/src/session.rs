//! One call from Python, whose work runs on other threads.
//!
//! Those threads never touch the interpreter. They send events to the calling thread, which waits
//! without the global interpreter lock, looks for Ctrl-C, and reads and writes the caller's files.

use std::io::{self, Cursor, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use offprint::oxrdf::Term;
use offprint::{Control, Finding, Progress, Record, Severity};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyDict, PyList};

use crate::failure::Failure;
use crate::values;

/// How often Ctrl-C is looked for.
const TICK: Duration = Duration::from_millis(50);
/// How long cancelled work is waited for, so that it has let go of its files and locks.
const GRACE: Duration = Duration::from_secs(1);
/// How many events the work may be ahead of the caller.
const QUEUE: usize = 1024;
/// How many bytes are read from a Python file, or written to one, at a time.
pub(crate) const CHUNK: usize = 1 << 20;

pub(crate) enum Event {
    Findings(Vec<Finding>),
    Record(Box<Record>),
    Row(Vec<Option<Term>>),
    Progress(Progress),
    /// The index of a file, and where to send its next bytes.
    Read(usize, SyncSender<Vec<u8>>),
    /// The index of a file, the bytes for it, and where to say that they are written.
    Write(usize, Vec<u8>, SyncSender<()>),
    End,
}

/// The work's way to the calling thread.
#[derive(Clone)]
pub(crate) struct Caller(SyncSender<Event>);

impl Caller {
    /// Fails if the caller has gone.
    pub(crate) fn send(&self, event: Event) -> io::Result<()> {
        self.0.send(event).map_err(|_| gone())
    }

    pub(crate) fn progress(&self) -> impl FnMut(Progress) {
        |progress| {
            if matches!(progress, Progress::Notice(_) | Progress::Finding(_)) {
                _ = self.send(Event::Progress(progress));
            }
        }
    }

    fn ask<T>(&self, event: impl FnOnce(SyncSender<T>) -> Event) -> io::Result<T> {
        let (reply, answer) = mpsc::sync_channel(1);
        self.send(event(reply))?;
        answer.recv().map_err(|_| gone())
    }
}

fn gone() -> io::Error {
    io::ErrorKind::BrokenPipe.into()
}

/// A file of the caller's, as the work sees it.
pub(crate) struct CallersFile {
    caller: Caller,
    index: usize,
    unread: Cursor<Vec<u8>>,
}

impl Read for CallersFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.position() == self.unread.get_ref().len() as u64 {
            self.unread = Cursor::new(self.caller.ask(|reply| Event::Read(self.index, reply))?);
        }
        self.unread.read(buffer)
    }
}

impl Write for CallersFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let event = |reply| Event::Write(self.index, bytes.to_vec(), reply);
        self.caller.ask(event).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

type Work<T> = JoinHandle<Result<T, Failure>>;

pub(crate) struct Session {
    control: Control,
    caller: Caller,
    /// `None` once the session has been stopped.
    events: Option<Receiver<Event>>,
    has_ended: bool,
    files: Vec<Py<PyAny>>,
    /// The findings that were told on the way.
    findings: Py<PyList>,
    /// The gravest of them so far. Each that is graver gets a warning.
    gravest: Severity,
    speaks_as_pyshacl: bool,
}

impl Session {
    pub(crate) fn new(py: Python<'_>) -> Self {
        Self::under(py, Control::new())
    }

    pub(crate) fn under(py: Python<'_>, control: Control) -> Self {
        let (sender, events) = mpsc::sync_channel(QUEUE);
        Self {
            control,
            caller: Caller(sender),
            events: Some(events),
            has_ended: false,
            files: Vec::new(),
            findings: PyList::empty(py).unbind(),
            gravest: Severity::Note,
            speaks_as_pyshacl: false,
        }
    }

    /// Warns of every finding, since no result will hold them, and names options as pySHACL does.
    pub(crate) fn speaking_as_pyshacl(mut self) -> Self {
        self.speaks_as_pyshacl = true;
        self
    }

    pub(crate) fn warn(&self, py: Python<'_>, text: String) -> PyResult<()> {
        let how = if self.speaks_as_pyshacl {
            "warn_in_pyshacls_terms"
        } else {
            "warn"
        };
        say(py, how, text)
    }

    /// Lends an open binary file to the work.
    pub(crate) fn lend(&mut self, file: Bound<'_, PyAny>) -> CallersFile {
        self.files.push(file.unbind());
        CallersFile {
            caller: self.caller.clone(),
            index: self.files.len() - 1,
            unread: Cursor::default(),
        }
    }

    /// A dictionary for a result, with the findings that were told on the way.
    pub(crate) fn result<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let result = PyDict::new(py);
        result.set_item("findings", &self.findings)?;
        Ok(result)
    }

    /// Runs `work` to its end.
    pub(crate) fn run<T: Send + 'static>(
        &mut self,
        py: Python<'_>,
        work: impl FnOnce(&Caller) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<T> {
        let work = self.start(work)?;
        while !self.has_ended {
            self.advance(py, &work)?;
        }
        finish(py, work)
    }

    /// Starts `work`, whose findings, records or rows the caller takes as they come.
    pub(crate) fn stream(
        mut self,
        work: impl FnOnce(&Caller) -> Result<Counts, Failure> + Send + 'static,
    ) -> PyResult<Stream> {
        let work = self.start(work)?;
        Ok(Stream {
            session: Mutex::new(self),
            work: Some(work),
            counts: None,
        })
    }

    fn start<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&Caller) -> Result<T, Failure> + Send + 'static,
    ) -> PyResult<Work<T>> {
        self.has_ended = false;
        let (control, caller) = (self.control.clone(), self.caller.clone());
        let guarded = move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| control.run(|| work(&caller))));
            _ = caller.send(Event::End);
            let bug = "Offprint failed; this is a bug, so please report it with the input";
            outcome.unwrap_or_else(|_| Err(Failure::new("Error", bug)))
        };
        let started = std::thread::Builder::new().spawn(guarded);
        Ok(started.map_err(|error| Failure::of("Error", &error))?)
    }

    /// Waits a moment for events, and returns the items among them. Any exception stops the work.
    fn advance<'py, T>(&mut self, py: Python<'py>, work: &Work<T>) -> PyResult<Bound<'py, PyList>>
    where
        T: Send,
    {
        let items = self.receive(py);
        if items.is_err() {
            self.stop();
            let start = Instant::now();
            py.detach(|| {
                while !work.is_finished() && start.elapsed() < GRACE {
                    std::thread::sleep(TICK / 10);
                }
            });
        }
        items
    }

    fn receive<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        py.check_signals()?;
        let receiver = self.events.as_mut().ok_or_else(stopped)?;
        let events: Vec<_> = py.detach(move || {
            let first = receiver.recv_timeout(TICK).into_iter();
            first.chain(receiver.try_iter().take(QUEUE)).collect()
        });
        let items = PyList::empty(py);
        for event in events {
            match event {
                Event::Findings(findings) => {
                    for finding in &findings {
                        items.append(values::finding(py, finding)?)?;
                    }
                }
                Event::Record(record) => items.append(values::record(py, &record)?)?,
                Event::Row(row) => items.append(values::row(py, &row)?)?,
                Event::Progress(progress) => self.tell(py, progress)?,
                Event::Read(index, reply) => {
                    let bytes = self.files[index].bind(py).call_method1("read", (CHUNK,))?;
                    _ = reply.send(bytes.extract::<PyBackedBytes>()?.to_vec());
                }
                Event::Write(index, bytes, reply) => {
                    let file = self.files[index].bind(py);
                    file.call_method1("write", (PyBytes::new(py, &bytes),))?;
                    _ = reply.send(());
                }
                Event::End => self.has_ended = true,
            }
        }
        Ok(items)
    }

    fn tell(&mut self, py: Python<'_>, progress: Progress) -> PyResult<()> {
        match progress {
            Progress::Notice(notice) => say(py, "notice", notice),
            Progress::Finding(finding) if self.speaks_as_pyshacl => {
                let place = finding.location.as_ref().map(|at| format!("{at}: "));
                self.warn(py, place.unwrap_or_default() + &finding.message)
            }
            Progress::Finding(finding) => {
                let fields = values::finding(py, &finding)?;
                self.findings.bind(py).append(&fields)?;
                if finding.severity <= self.gravest {
                    return Ok(());
                }
                self.gravest = finding.severity;
                say(py, "warn_of_finding", fields)
            }
            _ => Ok(()),
        }
    }

    fn stop(&mut self) {
        self.control.cancel();
        self.events = None;
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        self.stop();
    }
}

fn finish<T: Send>(py: Python<'_>, work: Work<T>) -> PyResult<T> {
    Ok(py.detach(|| work.join()).map_err(|_| stopped())??)
}

fn stopped() -> Failure {
    Failure::new(
        "Error",
        "the work was stopped by an earlier error; start it again",
    )
}

/// Calls a function of `offprint._messages`.
pub(crate) fn say<'py>(py: Python<'py>, how: &str, what: impl IntoPyObject<'py>) -> PyResult<()> {
    let function = py.import("offprint._messages")?.getattr(how)?;
    function.call1((what,)).map(drop)
}

/// What a stream has counted, each number with its name.
pub(crate) type Counts = Vec<(&'static str, u64)>;

/// An iterator over lists of what some work gives. Dropping it stops the work.
#[pyclass(module = "_offprint.native")]
pub(crate) struct Stream {
    /// The lock is never taken. It only lets the class be shared between threads.
    session: Mutex<Session>,
    work: Option<Work<Counts>>,
    /// What the work has counted, once it has ended well.
    #[pyo3(get)]
    counts: Option<Counts>,
}

#[pymethods]
impl Stream {
    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        let session = self
            .session
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner);
        while let Some(work) = self.work.as_ref().filter(|_| !session.has_ended) {
            let items = session.advance(py, work)?;
            if !items.is_empty() {
                return Ok(Some(items));
            }
        }
        if self.counts.is_none() {
            self.counts = Some(finish(py, self.work.take().ok_or_else(stopped)?)?);
        }
        Ok(None)
    }

    /// The findings that have been told on the way.
    fn findings(&mut self, py: Python<'_>) -> Py<PyList> {
        let session = self
            .session
            .get_mut()
            .unwrap_or_else(PoisonError::into_inner);
        session.findings.clone_ref(py)
    }
}
