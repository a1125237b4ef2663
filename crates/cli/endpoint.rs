//! `offprint check --endpoint`.

use std::collections::BTreeMap;

use offprint_check::Checker;
use offprint_model::Finding;

use crate::checker::{Against, EITHER_SRAP};
use crate::messages::{progress_bar, show};
use crate::network::Network;

#[derive(clap::Args)]
#[command(next_help_heading = "Network")]
pub(crate) struct Endpoint {
    /// Check the records inside this SPARQL endpoint, each a named graph. Credentials as for sync
    #[arg(long = "endpoint", id = "endpoint", value_name = "URL")]
    #[arg(conflicts_with_all = ["paths", "from", "repo", "rule_sets"])]
    url: Option<String>,

    /// Report only the graphs whose names start with this
    #[arg(long, value_name = "PREFIX", requires = "endpoint")]
    graphs: Option<String>,

    #[command(flatten)]
    network: Network,
}

impl Endpoint {
    /// The findings of each record, if an endpoint was named.
    pub(crate) fn check(
        &self,
        against: &Against,
        checker: &Checker,
    ) -> anyhow::Result<Option<BTreeMap<String, Vec<Finding>>>> {
        let Some(url) = &self.url else {
            return Ok(None);
        };
        let profile = against.profile.as_deref();
        anyhow::ensure!(
            profile.map_or(!against.shapes.is_empty(), |p| !p
                .eq_ignore_ascii_case(EITHER_SRAP)),
            "a store cannot choose a profile for each record; name one with --profile \
             (of SRAP, srap-2022 or srap-2025), or give --shapes"
        );
        let (mut remote, bar) = (self.network.remote(url)?, progress_bar());
        let prefix = self.graphs.as_deref();
        Ok(Some(remote.check(checker, prefix, &mut |progress| {
            show(&bar, progress)
        })?))
    }
}
