//! The options of commands that talk to a server.

use std::time::Duration;

use offprint::repository::{Credentials, Remote, RetryPolicy};

#[derive(clap::Args)]
#[command(next_help_heading = "Network")]
pub(crate) struct NetworkArguments {
    /// The longest wait for one response
    #[arg(long, value_name = "SECONDS", default_value_t = RetryPolicy::default().timeout.as_secs())]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=86_400))]
    timeout: u64,

    /// How often a failed request is tried again
    #[arg(long, value_name = "N", default_value_t = RetryPolicy::default().retries)]
    retries: u32,
}

impl NetworkArguments {
    pub(crate) fn retry_policy(&self) -> RetryPolicy {
        let mut retry_policy = RetryPolicy::default();
        retry_policy.timeout = Duration::from_secs(self.timeout);
        retry_policy.retries = self.retries;
        retry_policy
    }

    /// The store at `url`, with the credentials of the environment.
    pub(crate) fn remote(&self, url: &str) -> anyhow::Result<Remote> {
        Ok(Remote::new(
            url,
            Credentials::from_environment(),
            self.retry_policy(),
        )?)
    }
}
