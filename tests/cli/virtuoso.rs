//! A Virtuoso of the test's own, on loopback.

use std::net::TcpListener;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

/// The most rows that it gives in one answer.
pub(crate) const ROW_CAP: usize = 25;

pub(crate) struct Virtuoso {
    pub(crate) url: String,
    process: Child,
    _folder: TempDir,
}

impl Virtuoso {
    pub(crate) fn start() -> Self {
        let free = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
        let [sql, http] = free.map(|listener| listener.local_addr().unwrap());
        let folder = TempDir::new().unwrap();
        let settings = format!(
            "[Database]\nDatabaseFile = v.db\nTransactionFile = v.trx\nErrorLogFile = v.log\n\
             [Parameters]\nServerPort = {sql}\nDisableUnixSocket = 1\nNumberOfBuffers = 10000\n\
             [HTTPServer]\nServerPort = {http}\nServerThreads = 4\n\
             [SPARQL]\nResultSetMaxRows = {ROW_CAP}\n"
        );
        std::fs::write(folder.path().join("v.ini"), settings).unwrap();
        let log = folder.path().join("stderr");
        let mut command = Command::new("virtuoso-t");
        command
            .args(["+foreground", "+configfile", "v.ini"])
            .current_dir(&folder);
        let process = command
            .stdout(Stdio::null())
            .stderr(std::fs::File::create(&log).unwrap())
            .spawn();
        let process = process.expect("virtuoso-t is installed");
        let mut virtuoso = Self {
            url: format!("http://{http}"),
            process,
            _folder: folder,
        };
        loop {
            let said = std::fs::read_to_string(&log).unwrap_or_default();
            if said.contains("Server online") {
                return virtuoso;
            }
            assert!(virtuoso.process.try_wait().unwrap().is_none(), "{said}");
            std::thread::sleep(Duration::from_millis(100));
        }
    }
}

impl Drop for Virtuoso {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
