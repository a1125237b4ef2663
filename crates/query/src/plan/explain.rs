//! A plan as text: a line for each step, with its parts indented below it.

use std::fmt::{self, Display};

use spargebra::algebra::GraphPattern;

use super::physical::{Method, Operation, Operator, Plan, Stage};

impl Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{:>11}  Step", "Est. rows")?;
        write_plan(f, self, 0)
    }
}

fn write_plan(f: &mut fmt::Formatter<'_>, plan: &Plan, depth: usize) -> fmt::Result {
    match &plan.operator {
        Operator::Leaf(pattern) => {
            write_line(f, plan.rows, depth, &format!("read {}", leaf(pattern)))
        }
        Operator::Pipeline(stages) => {
            for (index, stage) in stages.iter().enumerate() {
                match &stage.operation {
                    Operation::Join(first, Method::Lookup) if index == 0 => {
                        write_plan(f, first, depth)?;
                    }
                    _ => write_stage(f, stage, depth)?,
                }
            }
            Ok(())
        }
        Operator::Union(branches) => {
            for (index, branch) in branches.iter().enumerate() {
                write_line(
                    f,
                    branch.rows,
                    depth,
                    if index == 0 { "either" } else { "or" },
                )?;
                write_plan(f, branch, depth + 1)?;
            }
            Ok(())
        }
        Operator::Modifier(pattern, inner) => {
            write_plan(f, inner, depth)?;
            write_line(f, plan.rows, depth, &modifier(pattern))
        }
    }
}

fn write_stage(f: &mut fmt::Formatter<'_>, stage: &Stage, depth: usize) -> fmt::Result {
    let text = match &stage.operation {
        Operation::Join(plan, Method::Lookup) if let Operator::Leaf(pattern) = &plan.operator => {
            return write_line(f, stage.rows, depth, &format!("look up {}", leaf(pattern)));
        }
        Operation::Join(_, how) => format!("join {}", method(how)),
        Operation::Optional(_, how, conditions) if conditions.is_empty() => {
            format!("optional {}", method(how))
        }
        Operation::Optional(_, how, conditions) => {
            let conditions = list(
                conditions.iter().map(|condition| &condition.expression),
                " && ",
            );
            format!("optional {}, if {conditions}", method(how))
        }
        Operation::Minus(_) => "remove what matches, by hash table".to_owned(),
        Operation::Filter(condition) => format!("filter {}", condition.expression),
        Operation::Bind(variable, value) => format!("bind {variable} to {}", value.expression),
    };
    write_line(
        f,
        stage.rows,
        depth,
        &text.replace("EXISTS {  }", "EXISTS {…}"),
    )?;
    for plan in stage.operation.plans() {
        write_plan(f, plan, depth + 1)?;
    }
    Ok(())
}

fn method(method: &Method) -> String {
    match method {
        Method::Lookup => "for each row".to_owned(),
        Method::Hash { keys, .. } if keys.is_empty() => "by hash table".to_owned(),
        Method::Hash { keys, .. } => {
            let keys = keys.iter().map(|[left, right]| format!("{left} = {right}"));
            format!("by hash table on {}", list(keys, " and "))
        }
    }
}

fn leaf(pattern: &GraphPattern) -> String {
    match pattern {
        GraphPattern::Values { variables, .. } => format!("the values of {}", list(variables, " ")),
        GraphPattern::Graph { name, inner } => format!("GRAPH {name} {{ {} }}", leaf(inner)),
        other => other.to_string().trim_end_matches([' ', '.']).to_owned(),
    }
}

fn modifier(pattern: &GraphPattern) -> String {
    match pattern {
        GraphPattern::Project { variables, .. } => format!("select {}", list(variables, " ")),
        GraphPattern::OrderBy { expression, .. } => format!("order by {}", list(expression, " ")),
        GraphPattern::Group {
            variables,
            aggregates,
            ..
        } => {
            let keys = if variables.is_empty() {
                "all rows".to_owned()
            } else {
                format!("by {}", list(variables, " "))
            };
            let aggregates = aggregates
                .iter()
                .map(|(name, aggregate)| format!(", {aggregate} as {name}"));
            format!("group {keys}{}", list(aggregates, ""))
        }
        GraphPattern::Slice {
            start: 0,
            length: Some(length),
            ..
        } => format!("take {length}"),
        GraphPattern::Slice {
            start,
            length: Some(length),
            ..
        } => format!("skip {start}, take {length}"),
        GraphPattern::Slice { start, .. } => format!("skip {start}"),
        _ => "remove duplicates".to_owned(),
    }
}

fn list(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}

fn write_line(f: &mut fmt::Formatter<'_>, rows: f64, depth: usize, text: &str) -> fmt::Result {
    let rows = if rows < 1e11 {
        format!("{rows:.0}")
    } else {
        format!("{rows:.0e}")
    };
    writeln!(
        f,
        "{rows:>11}  {}{}",
        "  ".repeat(depth),
        with_prefixes(text).trim_end()
    )
}

/// The text with prefixed names in place of the IRIs that have one.
fn with_prefixes(text: &str) -> String {
    let mut pieces = text.split('<');
    let mut short = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once('>') {
            Some((iri, rest)) => short.extend([&offprint_vocab::compact(iri), rest]),
            None => short.extend(["<", piece]),
        }
    }
    short
}
