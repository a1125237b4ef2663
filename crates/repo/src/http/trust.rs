//! The certificate authorities that are trusted.

use std::sync::LazyLock;

use rustls_native_certs::{load_certs_from_paths, load_native_certs};
use ureq::tls::{Certificate, RootCerts, TlsConfig};

/// Mozilla's authorities, the system's, and those in `SSL_CERT_FILE` and `SSL_CERT_DIR`.
pub(super) fn config() -> TlsConfig {
    static ROOTS: LazyLock<RootCerts> = LazyLock::new(|| {
        let mut roots = webpki_root_certs::TLS_SERVER_ROOT_CERTS.to_vec();
        // This gives the system's store only if neither variable is set.
        roots.extend(load_native_certs().certs);
        if openssl_probe::has_ssl_cert_env_vars() {
            for folder in openssl_probe::candidate_cert_dirs() {
                roots.extend(load_certs_from_paths(None, Some(folder)).certs);
            }
        }
        roots
            .iter()
            .map(|root| Certificate::from_der(root).to_owned())
            .into()
    });
    TlsConfig::builder().root_certs(ROOTS.clone()).build()
}

/// What to do about a certificate of an unknown authority.
pub(super) fn advice() -> String {
    match load_native_certs().errors.first() {
        Some(error) => format!("some authorities could not be read: {error}"),
        None => "if your institution has a certificate authority of its own, \
                 name its PEM file in SSL_CERT_FILE"
            .to_owned(),
    }
}
