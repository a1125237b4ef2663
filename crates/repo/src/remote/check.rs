//! Checking records where they are: inside a triple store.

use std::collections::BTreeMap;

use offprint_check::{Checker, ShapeSet};
use offprint_model::Finding;
use offprint_shacl::{Query, Scope, ValidationResult};
use oxrdf::Term;
use sparesults::QuerySolution;

use super::Remote;
use crate::{Error, Progress};

/// How many solutions are asked for at a time. A server may give fewer.
const PAGE: usize = 10_000;
const GRAPHS: &str = "SELECT DISTINCT ?g WHERE { GRAPH ?g { ?s ?p ?o } }";
/// What the names of the graphs start with that Virtuoso keeps for itself.
const SYSTEM_GRAPHS: [&str; 6] = [
    "http://www.openlinksw.com/",
    "http://www.w3.org/ns/ldp#",
    "http://www.w3.org/2002/07/owl#",
    "http://localuriqaserver/",
    "http://localhost:8890/DAV",
    "http://localhost:8890/sparql",
];

impl Remote {
    /// Has the store run the queries of all the checker's shapes, and gives the findings of each
    /// named graph whose name starts with `prefix`, by that name. A store without named graphs is
    /// checked as one record, which is named by the URL.
    ///
    /// # Errors
    ///
    /// If there is nothing to check, a rule has no portable query, the server keeps failing, or it
    /// gives fewer solutions than it counts.
    pub fn check(
        &mut self,
        checker: &Checker,
        prefix: Option<&str>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<BTreeMap<String, Vec<Finding>>, Error> {
        if checker
            .own_shapes()
            .is_some_and(|shapes| !shapes.inference().is_empty())
        {
            let reason =
                "cannot infer triples there; leave out --infer, or check a dump of the store";
            return Err(self.client.error(reason.to_owned()));
        }
        let (scope, names) = self.records(prefix, progress)?;
        let mut queries = Vec::new();
        for shapes in checker.shape_sets() {
            let wanted = shapes
                .queries(scope)
                .into_iter()
                .filter(|(id, _)| !checker.ignores(id));
            queries.extend(wanted.map(|(rule, query)| (shapes, rule, query)));
        }
        if let Some((rule, why)) = queries
            .iter()
            .find_map(|(_, r, q)| Some((r, q.limitation()?)))
        {
            let reason = format!("cannot run {rule} there, as {why}; leave it out with --ignore");
            return Err(self.client.error(reason));
        }
        let mut records: BTreeMap<_, _> = names.into_iter().map(|name| (name, vec![])).collect();
        for (done, (shapes, rule, query)) in (0..).zip(&queries) {
            progress(Progress::Queries(done, queries.len() as u64));
            let results = self.results(query, progress);
            for (graph, result) in results.map_err(|error| error.during(&format!("rule {rule}")))? {
                let name = graph
                    .as_ref()
                    .map_or_else(|| self.client.address.to_string(), name);
                if let Some(findings) = records.get_mut(&name) {
                    findings.push(finding(shapes, &result, name));
                }
            }
        }
        Ok(records)
    }

    /// Where the records are, and their names.
    fn records(
        &mut self,
        prefix: Option<&str>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<(Scope, Vec<String>), Error> {
        let mut pages = Pages::new(self, &count(GRAPHS), progress)?;
        let mut names = Vec::new();
        while pages.left > 0 {
            let sorted = format!("SELECT ?g WHERE {{ {{ {GRAPHS} ORDER BY ?g }} }}");
            let page = pages.next(&format!("{sorted} OFFSET {} LIMIT {PAGE}", names.len()))?;
            names.extend(
                page.iter()
                    .map(|row| row.get("g").map(name).unwrap_or_default()),
            );
        }
        let triples = count("SELECT ?s WHERE { ?s ?p ?o } LIMIT 1");
        if names.is_empty() && prefix.is_none() && Pages::new(self, &triples, progress)?.left > 0 {
            return Ok((Scope::DefaultGraph, vec![self.client.address.to_string()]));
        }
        names.retain(|name| match prefix {
            Some(prefix) => name.starts_with(prefix),
            None => !SYSTEM_GRAPHS.iter().any(|system| name.starts_with(system)),
        });
        if names.is_empty() {
            let which = prefix.map(|prefix| format!(" whose name starts with {prefix}"));
            return Err(self
                .client
                .error(format!("it has no record{}", which.unwrap_or_default())));
        }
        Ok((Scope::NamedGraphs, names))
    }

    fn results(
        &mut self,
        query: &Query<'_>,
        progress: &mut dyn FnMut(Progress),
    ) -> Result<Vec<(Option<Term>, ValidationResult)>, Error> {
        let mut pages = Pages::new(self, &query.count_text(), progress)?;
        query.run(Some(PAGE), |page| pages.next(page))
    }
}

/// The pages of one result, held against the server's own count of it.
struct Pages<'a> {
    remote: &'a mut Remote,
    progress: &'a mut dyn FnMut(Progress),
    total: usize,
    left: usize,
}

impl<'a> Pages<'a> {
    fn new(
        remote: &'a mut Remote,
        count: &str,
        progress: &'a mut dyn FnMut(Progress),
    ) -> Result<Self, Error> {
        let total = match remote
            .select(count, progress)?
            .first()
            .and_then(|row| row.get(0))
        {
            Some(Term::Literal(number)) => number.value().parse().ok(),
            _ => None,
        };
        let total = total.ok_or_else(|| remote.client.error("it answers COUNT with no number"))?;
        Ok(Self {
            remote,
            progress,
            total,
            left: total,
        })
    }

    /// The solutions of a page, or none once all have come.
    fn next(&mut self, page: &str) -> Result<Vec<QuerySolution>, Error> {
        if self.left == 0 {
            return Ok(Vec::new());
        }
        let rows = self.remote.select(page, self.progress)?;
        if !(1..=self.left).contains(&rows.len()) {
            let (total, given) = (self.total, self.total - self.left + rows.len());
            return Err(self.remote.client.error(format!(
                "it counts {total} solutions and gives {given}; \
                 it cuts results short, or its data changed meanwhile"
            )));
        }
        self.left -= rows.len();
        Ok(rows)
    }
}

fn count(select: &str) -> String {
    format!("SELECT (COUNT(*) AS ?count) WHERE {{ {{ {select} }} }}")
}

fn name(graph: &Term) -> String {
    if let Term::NamedNode(iri) = graph {
        iri.as_str().to_owned()
    } else {
        graph.to_string()
    }
}

fn finding(shapes: &ShapeSet, result: &ValidationResult, record: String) -> Finding {
    let mut finding = shapes.finding(result);
    finding
        .focus
        .take_if(|focus| focus.starts_with("urn:offprint:shapes:"));
    let named = finding
        .focus
        .as_ref()
        .filter(|focus| offprint_model::is_uri(focus));
    finding.label = named.map(|focus| format!("on <{focus}>"));
    (finding.record, finding.profile) = (Some(record), Some(shapes.name().to_owned()));
    finding
}
