//! What `fix` does to files, and what it leaves.

use std::fs;
use std::io::{Cursor, Read, Write};
use std::path::Path;

use flate2::read::GzDecoder;
use tempfile::TempDir;
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::support::{Outcome, command, finish, gzip, pipe};

const FAULTY: &str = "<?xml version='1.0'?>
<!-- Café -->
<record xmlns:dc='http://purl.org/dc/elements/1.1/'>
  <dc:title>Thé & café</dc:title>
  <dc:identifier>https://repo.example/1</dc:identifier>
\t<dc:date  >  21 March 2004 </dc:date> <!-- é -->
  <dc:language>English</dc:language>
</record>
";

type Save<'a> = &'a dyn Fn(&str) -> Vec<u8>;

fn fixed() -> String {
    FAULTY
        .replace(" & ", " &amp; ")
        .replace("21 March 2004", "2004-03-21")
        .replace("English", "en")
}

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, bytes) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    folder
}

fn fix(folder: &TempDir, args: &[&str]) -> Outcome {
    finish(command(["fix"]).args(args).current_dir(folder), b"")
}

fn text(folder: &TempDir, name: impl AsRef<Path>) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

#[test]
fn only_the_faults_change_in_every_encoding_and_with_every_line_end() {
    let latin = |text: &str| {
        text.chars()
            .map(|c| u8::try_from(c).unwrap())
            .collect::<Vec<_>>()
    };
    let ways: [Save<'_>; 7] = [
        &|text| text.into(),
        &|text| format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        &|text| text.replace('\n', "\r").into(),
        &|text| {
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes)
                .collect()
        },
        &|text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        &|text| latin(&text.replace("?>", " encoding='ISO-8859-1'?>")),
        &latin,
    ];
    // Enough records for several batches and blocks.
    let many = |record: &str| {
        let (declaration, record) = record.split_once('\n').unwrap();
        format!("{declaration}\n<all>{}</all>", record.repeat(250))
    };
    for save in ways {
        let folder = folder(&[("a.xml", &save(&many(FAULTY)))]);
        let said = fix(&folder, &["a.xml"]).exits(0).stdout;
        assert!(
            said.starts_with("fixed a.xml\nFixed 750 findings in 250 of 250 records"),
            "{said}"
        );
        assert!(fs::read(folder.path().join("a.xml")).unwrap() == save(&many(&fixed())));
    }
}

#[test]
fn a_file_with_nothing_to_fix_is_not_written() {
    let folder = folder(&[("a.xml", fixed().as_bytes())]);
    let file = fs::File::options()
        .write(true)
        .open(folder.path().join("a.xml"))
        .unwrap();
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    assert!(
        fix(&folder, &["."])
            .exits(0)
            .stdout
            .starts_with("Nothing to fix in 1 record.")
    );
    assert_eq!(
        folder
            .path()
            .join("a.xml")
            .metadata()
            .unwrap()
            .modified()
            .unwrap(),
        std::time::UNIX_EPOCH
    );
}

#[test]
fn a_diff_shows_the_lines_and_writes_nothing() {
    let folder = folder(&[("a.xml", FAULTY.as_bytes())]);
    let diff = fix(&folder, &["a.xml", "--diff", "--ignore", "unescaped"])
        .exits(0)
        .stdout;
    let expected = "--- a.xml
+++ a.xml
@@ -3,6 +3,6 @@
 <record xmlns:dc='http://purl.org/dc/elements/1.1/'>
   <dc:title>Thé & café</dc:title>
   <dc:identifier>https://repo.example/1</dc:identifier>
-\t<dc:date  >  21 March 2004 </dc:date> <!-- é -->
-  <dc:language>English</dc:language>
+\t<dc:date  >  2004-03-21 </dc:date> <!-- é -->
+  <dc:language>en</dc:language>
 </record>
";
    assert_eq!(
        (diff.as_str(), text(&folder, "a.xml").as_str()),
        (expected, FAULTY)
    );
}

#[test]
fn a_guess_needs_asking_for_and_an_ambiguous_date_is_never_guessed() {
    let record = fixed()
        .replace("dc:title", "dc:titel")
        .replace("2004-03-21", "03/04/2020");
    let careful = pipe(&record, ["fix", "-"]).exits(1);
    assert_eq!(careful.stdout, record);
    assert!(careful.stderr.contains("--unsafe"), "{careful:?}");
    assert_eq!(
        pipe(&record, ["fix", "-", "--unsafe"]).exits(0).stdout,
        record.replace("titel", "title")
    );
}

#[test]
fn a_dspace_field_that_is_written_as_an_element_gets_its_term() {
    let fixed = pipe(
        fixed().replace("dc:date", "dc:date.issued"),
        ["fix", "-", "--unsafe"],
    )
    .exits(0);
    let element = "<dcterms:issued xmlns:dcterms=\"http://purl.org/dc/terms/\"  >  2004-03-21 </dcterms:issued>";
    assert!(fixed.stdout.contains(element), "{fixed:?}");
}

#[test]
fn files_keep_their_paths_in_the_output_folder() {
    let folder = folder(&[
        ("a/mets.xml", FAULTY.as_bytes()),
        ("b/mets.xml", fixed().as_bytes()),
    ]);
    fix(&folder, &["a/mets.xml", "a/../b/mets.xml", "-o", "out"]).exits(0);
    let texts = ["a/mets.xml", "out/a/mets.xml", "out/b/mets.xml"].map(|name| text(&folder, name));
    assert_eq!(texts, [FAULTY.to_owned(), fixed(), fixed()]);
    assert!(
        fix(&folder, &["a", "-o", "a/out"])
            .exits(2)
            .stderr
            .contains("is in the input")
    );
}

#[test]
fn a_zip_is_fixed_as_a_copy_with_its_other_members_unchanged() {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in [
        ("bag/bagit.txt", "BagIt"),
        ("bag/data/mets.xml", FAULTY),
        ("bag/data/a.xml", FAULTY),
    ] {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    let zip = zip.finish().unwrap().into_inner();
    let folder = folder(&[("a.zip", &zip)]);
    assert!(fix(&folder, &["a.zip"]).exits(2).stderr.contains("-o DIR"));
    assert!(
        fix(&folder, &["a.zip", "-o", "out"])
            .exits(0)
            .stderr
            .contains("checksums")
    );
    assert_eq!(fs::read(folder.path().join("a.zip")).unwrap(), zip);
    let mut copy =
        ZipArchive::new(fs::File::open(folder.path().join("out/a.zip")).unwrap()).unwrap();
    let members = [0, 1, 2].map(|at| std::io::read_to_string(copy.by_index(at).unwrap()).unwrap());
    assert_eq!(members, ["BagIt", &fixed(), FAULTY]);
}

#[test]
fn a_gzip_stays_one() {
    let folder = folder(&[("a.xml.gz", &gzip(FAULTY.as_bytes()))]);
    fix(&folder, &["a.xml.gz"]).exits(0);
    let mut text = String::new();
    GzDecoder::new(fs::File::open(folder.path().join("a.xml.gz")).unwrap())
        .read_to_string(&mut text)
        .unwrap();
    assert_eq!(text, fixed());
}

#[test]
fn rdf_is_sent_to_convert() {
    let folder = folder(&[("a.ttl", b"<urn:a> <urn:b> 'c' .")]);
    assert!(
        fix(&folder, &["a.ttl"])
            .exits(2)
            .stderr
            .contains("convert --fix")
    );
}

#[test]
fn a_broken_record_stays_as_it_is_and_the_others_are_fixed() {
    let file = |record: &str| {
        let record = record.split_once('\n').unwrap().1;
        format!(
            "<all>{}{record}</all>",
            FAULTY
                .split_once('\n')
                .unwrap()
                .1
                .replace("</dc:title>", "")
        )
    };
    let outcome = pipe(file(FAULTY), ["fix", "-"]).exits(1);
    assert_eq!(outcome.stdout, file(&fixed()));
    assert!(
        outcome
            .stderr
            .contains("<stdin>:3:3: error[syntax/malformed]"),
        "{outcome:?}"
    );
}

#[test]
fn an_element_outside_any_record_is_reported_and_left() {
    let loose = "<?xml version='1.0'?>\n<dc:title>A</dc:title>";
    let outcome = pipe(loose, ["fix", "-"]).exits(1);
    assert_eq!(outcome.stdout, loose);
    assert!(outcome.stderr.contains("<stdin>:2:2: error"), "{outcome:?}");
}

#[cfg(unix)]
#[test]
fn links_and_permissions_stay_and_a_file_is_fixed_once() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = folder(&[
        ("b.xml", FAULTY.as_bytes()),
        ("locked.xml", FAULTY.as_bytes()),
    ]);
    let path = |name| folder.path().join(name);
    symlink("b.xml", path("a.xml")).unwrap();
    fs::set_permissions(path("b.xml"), PermissionsExt::from_mode(0o640)).unwrap();
    fs::set_permissions(path("locked.xml"), PermissionsExt::from_mode(0o444)).unwrap();
    assert!(
        fix(&folder, &[".", "b.xml"])
            .exits(2)
            .stderr
            .contains("read-only")
    );
    assert_eq!(
        [text(&folder, "b.xml"), text(&folder, "locked.xml")],
        [fixed(), FAULTY.into()]
    );
    assert!(path("a.xml").is_symlink());
    assert_eq!(
        path("b.xml").metadata().unwrap().permissions().mode() & 0o777,
        0o640
    );
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn fields_that_only_seem_repeated_or_empty_are_left_alone() {
    let dspace = r#"<dublin_core>
        <dcvalue element="identifier" qualifier="volume">3</dcvalue>
        <dcvalue element="identifier" qualifier="issue">3</dcvalue>
        <dcvalue element="contributor" qualifier="affiliation">Northmoor</dcvalue>
        <dcvalue element="contributor" qualifier="affiliation">Northmoor</dcvalue>
        </dublin_core>"#;
    let atom = r#"<entry xmlns="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/"
        xmlns:xlink="http://www.w3.org/1999/xlink" xmlns:ali="http://ali.niso.org/2014/ali/1.0">
        <link rel="edit-media" href="https://repo.example/1"/> <ali:free_to_read/>
        <dc:rights xlink:href="https://creativecommons.org/licenses/by/4.0/"/>
        <dc:subject type="keyword">Physics</dc:subject> <dc:subject type="department">Physics</dc:subject>
        <dc:title>On tides</dc:title></entry>"#;
    let faulty = atom.replace(
        "</entry>",
        "<dc:title>On tides</dc:title><dc:date xml:lang='en'/></entry>",
    );
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("record.xml");
    for (before, after) in [(dspace, dspace), (atom, atom), (&faulty, atom)] {
        std::fs::write(&file, before).unwrap();
        crate::support::offprint(["fix", file.to_str().unwrap()]).exits(0);
        assert_eq!(std::fs::read_to_string(&file).unwrap(), after);
    }
}
