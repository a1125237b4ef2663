//! `offprint serve`.

use std::net::TcpListener;
use std::num::NonZeroU64;
use std::time::Duration;

use anyhow::Context;
use offprint::web::{QueryLimits, Site};

use crate::cli::console::{Console, say};
use crate::cli::source::{LiftArgument, SourceArguments};
use crate::cli::status::Status;

/// Serve landing pages, linked data, SPARQL and OAI-PMH
#[derive(clap::Args)]
pub(crate) struct Serve {
    #[command(flatten)]
    source: SourceArguments,

    #[command(flatten)]
    lift: LiftArgument,

    /// The address and port to listen on; port 0 takes any free one
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:7878")]
    bind: String,

    /// The public address of the site, if a proxy stands in front of it
    #[arg(long, value_name = "IRI")]
    base: Option<String>,

    /// The name of the site
    #[arg(long, default_value = Site::DEFAULT_NAME)]
    name: String,

    /// The e-mail address that OAI-PMH gives for the administrator
    #[arg(long, value_name = "ADDRESS", default_value = Site::DEFAULT_ADMIN_EMAIL)]
    admin_email: String,

    /// Also give out what the source system hides, such as DSpace's provenance notes
    #[arg(long)]
    publish_private: bool,

    /// Leave out the page on which visitors check their own records
    #[arg(long)]
    no_check: bool,

    /// Stop a SPARQL query or a visitor's check after this time
    #[arg(long, value_name = "SECONDS", default_value = "30", value_parser = seconds)]
    timeout: Duration,

    /// Refuse a SPARQL answer of more rows than this
    #[arg(long, value_name = "ROWS", default_value = "100000")]
    max_rows: NonZeroU64,
}

impl Serve {
    pub(crate) fn run(self) -> anyhow::Result<Status> {
        let listener = TcpListener::bind(&self.bind)
            .with_context(|| format!("cannot listen on {} (--bind chooses another)", self.bind))?;
        let address = format!("http://{}/", listener.local_addr()?);
        let site = Site::new(self.base.as_deref().unwrap_or(&address))?
            .with_name(self.name)
            .lifting(self.lift.is_given())
            .publishing_private(self.publish_private)
            .offering_check(!self.no_check)
            .with_admin_email(&self.admin_email)?;
        let mut limits = QueryLimits::default();
        limits.time = self.timeout;
        limits.rows = self.max_rows.get();

        let (repository, _) = self.source.repository()?;
        let server = offprint::web::server(&repository, site, limits)?;
        let mut console = Console::new();
        server.prepare(|event| console.show(event))?;
        console.finish();
        server.run(listener, || say(format_args!("Serving on {address}")))?;
        Ok(Status::Success)
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let time = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.filter(|time| !time.is_zero())
        .ok_or("expected a number of seconds above 0")
}
