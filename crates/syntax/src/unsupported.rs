//! Files that people give by mistake, and that Offprint does not read.

/// What a file is that people give by mistake, and what to do.
pub(crate) fn identify(head: &str) -> Option<(&'static str, &'static str)> {
    const UNPACK: &str = "unpack it and give the folder; only zip and gzip are read as they are";
    const EXPORT: &str = "export the records as Dublin Core XML, or as CSV";
    // The bytes that are not ASCII stand as Windows-1252 has them.
    const STARTS: &[(&str, &str, &str)] = &[
        ("%PDF", "a PDF", "give the record that describes it"),
        (
            "ÐÏ\u{11}",
            "an old Microsoft Office file",
            "save the table as xlsx or CSV",
        ),
        ("7z¼¯", "a 7z archive", UNPACK),
        ("BZh91AY", "a bzip2 archive", UNPACK),
        ("Rar!", "a RAR archive", UNPACK),
        ("ý7zXZ", "an xz archive", UNPACK),
        ("(µ/ý", "a Zstandard archive", UNPACK),
        ("TY  - ", "RIS", EXPORT),
        ("=LDR ", "MARC", EXPORT),
    ];
    let known = STARTS.iter().find(|(start, ..)| head.starts_with(start));
    let start = &head[..head.floor_char_boundary(1024)];
    let entry = start
        .trim_start()
        .strip_prefix('@')
        .and_then(|rest| rest.split_once('{'));
    known
        .map(|(_, what, help)| (*what, *help))
        .or(if start.contains("\0ustar") {
            Some(("a tar archive", UNPACK))
        } else if entry.is_some_and(|(kind, _)| kind.chars().all(char::is_alphabetic)) {
            Some(("BibTeX", EXPORT))
        } else if start.chars().take(16).filter(|c| *c == '\0').count() >= 8 {
            Some((
                "binary data, or text in UTF-32",
                "if it is text, save it as UTF-8",
            ))
        } else {
            None
        })
}
