//! The file of a finding, as SARIF names it.

use std::path::{Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_')
    .remove(b'!');

/// The archive that a name such as `deposit.zip!mets.xml` lies in, if it lies in one.
pub(super) fn archive_of(name: &str) -> Option<&str> {
    let mut archives = name.match_indices('!').map(|(at, _)| &name[..at]);
    archives.find(|archive| Path::new(archive).is_file() && !Path::new(name).exists())
}

/// The URI of a file. Code scanning matches only a plain path from the root of the repository, so it
/// is relative where the file lies in `folder`, and has no `.` or `..`.
pub(super) fn uri(file: &str, folder: &Path) -> String {
    let mut whole = PathBuf::new();
    for part in folder.join(file).components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if whole.file_name().is_some() => _ = whole.pop(),
            part => whole.push(part),
        }
    }
    let path = whole.strip_prefix(folder).unwrap_or(&whole);
    let text = path
        .to_string_lossy()
        .replace(std::path::MAIN_SEPARATOR, "/");
    let encoded = utf8_percent_encode(&text, ESCAPED).to_string();
    if encoded.starts_with('/') {
        format!("file://{encoded}")
    } else if path.is_absolute() {
        // A path that starts with the letter of a drive.
        format!("file:///{}", encoded.replacen("%3A", ":", 1))
    } else {
        encoded
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_file_in_the_folder_has_one_relative_uri() {
        let uri = |file| uri(file, Path::new("/home/site"));
        for file in [
            "a/b c.xml",
            "./a//b c.xml",
            "x/../a/./b c.xml",
            "/home/site/a/b c.xml",
        ] {
            assert_eq!(uri(file), "a/b%20c.xml");
        }
        assert_eq!(uri("../site2/a.xml"), "file:///home/site2/a.xml");
        assert_eq!(uri("oai:a#1.xml"), "oai%3Aa%231.xml");
    }
}
