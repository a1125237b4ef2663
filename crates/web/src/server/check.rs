//! The form that checks a record.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use axum::body::Body;
use axum::http::{Method, StatusCode, header};
use multer::Multipart;

use super::app::App;
use super::reply::{HTML, Reply};
use super::request::{FORM, Request};
use super::worker;
use crate::links::Links;
use crate::pages::check::{form_page, report_page};
use crate::submission::{Submission, Unchecked};

const MULTIPART: &str = "multipart/form-data";

pub(super) async fn respond(app: &Arc<App>, request: &Arc<Request>) -> Reply {
    if request.method != Method::POST {
        return Reply::new(HTML, form_page(&request.links(&app.site), None, None));
    }
    let submission = match submission(request).await {
        Ok(submission) => Arc::new(submission),
        Err(refusal) => return beside_form(app, request, None, refusal),
    };
    let work = {
        let app = Arc::clone(app);
        let request = Arc::clone(request);
        let submission = Arc::clone(&submission);
        move |cancelled: Arc<AtomicBool>| check(&request.links(&app.site), &submission, &cancelled)
    };
    let reply = worker::run(app, work).await.unwrap_or_else(overdue);
    beside_form(app, request, Some(&submission), reply).with(header::CACHE_CONTROL, "no-store")
}

/// Gives a browser the form again with a refusal, so that what was pasted is not lost.
pub(super) fn beside_form(
    app: &App,
    request: &Request,
    sent: Option<&Submission>,
    reply: Reply,
) -> Reply {
    if reply.status == StatusCode::OK || !request.is_from_browser() {
        return reply;
    }
    let page = form_page(&request.links(&app.site), sent, Some(&reply.text()));
    Reply::new(HTML, page).with_status(reply.status)
}

fn check(links: &Links<'_>, submission: &Submission, cancelled: &AtomicBool) -> Reply {
    match submission.check(|| cancelled.load(Ordering::Relaxed)) {
        Ok(report) => Reply::new(HTML, report_page(links, submission, &report)),
        Err(why @ Unchecked::Packed) => {
            Reply::refusal(StatusCode::UNSUPPORTED_MEDIA_TYPE, why.to_string())
        }
        Err(why @ Unchecked::Large) => {
            Reply::refusal(StatusCode::PAYLOAD_TOO_LARGE, why.to_string())
        }
        Err(Unchecked::Stopped) => overdue(),
        Err(error) => Reply::failure(&error),
    }
}

fn overdue() -> Reply {
    let reason =
        "The check did not end within the server's time limit. Try again, or with fewer records.";
    Reply::refusal(StatusCode::SERVICE_UNAVAILABLE, reason)
}

/// What a form holds. A file comes before pasted text, which may be left from the check before.
async fn submission(request: &Request) -> Result<Submission, Reply> {
    let bad = |reason: String| Reply::refusal(StatusCode::BAD_REQUEST, reason);
    let mut fields = Fields {
        text: request.get("record").unwrap_or_default().to_owned(),
        profile: request.get("profile").unwrap_or_default().to_owned(),
        file: None,
    };
    match request.content_type().as_str() {
        FORM => {}
        MULTIPART => {
            let read = fields.read_parts(request).await;
            read.map_err(|error| bad(format!("The form cannot be read: {error}.")))?;
        }
        _ => {
            let reason = format!("Send the field `record` as {FORM} or {MULTIPART}.");
            return Err(Reply::refusal(StatusCode::UNSUPPORTED_MEDIA_TYPE, reason));
        }
    }
    let pasted = || (!fields.text.trim().is_empty()).then(|| Submission::pasted(&fields.text));
    let Some(mut submission) = fields.file.or_else(pasted) else {
        return Err(bad("Paste a record, or choose a file.".to_owned()));
    };
    if !fields.profile.is_empty() {
        let unknown = |_| bad(format!("There is no profile {:?}.", fields.profile));
        submission.profile = Some(fields.profile.parse().map_err(unknown)?);
    }
    Ok(submission)
}

struct Fields {
    text: String,
    profile: String,
    file: Option<Submission>,
}

impl Fields {
    async fn read_parts(&mut self, request: &Request) -> multer::Result<()> {
        let boundary = multer::parse_boundary(request.header(header::CONTENT_TYPE))?;
        let body = Body::from(request.body.clone()).into_data_stream();
        let mut parts = Multipart::new(body, boundary);
        while let Some(part) = parts.next_field().await? {
            // A browser sends a file without a name if none was chosen.
            let file = part
                .file_name()
                .filter(|name| !name.is_empty())
                .map(str::to_owned);
            match (part.name(), file) {
                (Some("record" | "file"), Some(name)) => {
                    self.file = Some(Submission::uploaded(&name, part.bytes().await?.into()));
                }
                (Some("record"), None) => self.text = part.text().await?,
                (Some("profile"), _) => self.profile = part.text().await?,
                _ => {}
            }
        }
        Ok(())
    }
}
