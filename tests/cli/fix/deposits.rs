//! `fix` on the profile's own example and on real deposits.

use tempfile::TempDir;

use crate::support::{data, files, offprint};

/// The findings that are errors, or that have a fix which `fix` was asked to make.
fn left_after(args: &[&str]) -> Vec<serde_json::Value> {
    let out = TempDir::new().unwrap();
    let folder = out.path().to_str().unwrap();
    offprint([&["fix", "-o", folder], args].concat()).exits(0);
    assert!(!files(folder).is_empty());
    let again = offprint([&["fix", "--diff", folder], &args[1..]].concat()).exits(0);
    assert_eq!(again.stdout, "");
    let report = offprint(["check", folder, "--format", "json"])
        .exits(0)
        .json();
    let is_asked =
        |fix: &serde_json::Value| fix == "safe" || fix == "unsafe" && args.contains(&"--unsafe");
    let findings = report["findings"].as_array().unwrap().iter();
    findings
        .filter(|finding| finding["severity"] == "error" || is_asked(&finding["fix"]))
        .cloned()
        .collect()
}

#[test]
#[ignore = "needs outside data"]
fn the_second_example_of_swap_has_no_error_after_the_safe_fixes() {
    let example = data("dctext/ukoln-swap-02.dctext");
    offprint(["check", &example]).exits(1);
    assert_eq!(left_after(&[&example]), [""; 0]);
}

/// No deposit is an exception: the facts that they lack, such as identifiers, are only warnings.
#[test]
#[ignore = "needs outside data"]
fn no_deposit_has_an_error_after_all_the_fixes() {
    offprint(["check", &data("epdcx")]).exits(1);
    for deposits in ["epdcx", "sword-zip"] {
        assert_eq!(left_after(&[&data(deposits), "--unsafe"]), [""; 0]);
    }
}
