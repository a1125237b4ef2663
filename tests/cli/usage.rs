//! What every command shares: help, version and exit statuses.

use crate::support::offprint;

#[test]
fn the_version_is_that_of_the_package() {
    let version = offprint(["--version"]).exits(0).stdout;
    assert_eq!(version.trim(), concat!("offprint ", env!("CARGO_PKG_VERSION")));
}

#[test]
fn a_wrong_argument_exits_2() {
    assert!(offprint(["--frobnicate"]).exits(2).stderr.contains("--frobnicate"));
}
