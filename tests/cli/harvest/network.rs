//! Cookies, certificate authorities, proxies and secrets.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::Arc;

use rcgen::{BasicConstraints, CertificateParams, CertifiedIssuer, IsCa, KeyPair};
use tempfile::TempDir;

use super::ALL_SIX;
use crate::loopback::{Provider, Server, reply};
use crate::support::{Outcome, command, files, finish};

/// Runs a command in an environment that has these of the variables for the network, and no other.
fn run(arguments: &[&str], repo: &TempDir, variables: &[(&str, &str)]) -> Outcome {
    let mut command = command(arguments);
    command
        .arg("--repo")
        .arg(repo.path())
        .args(["--retries", "0"]);
    for name in [
        "http_proxy",
        "https_proxy",
        "all_proxy",
        "no_proxy",
        "ssl_cert_file",
    ] {
        command.env_remove(name).env_remove(name.to_uppercase());
    }
    finish(command.envs(variables.iter().copied()), b"")
}

fn harvest(url: &str, variables: &[(&str, &str)]) -> Outcome {
    run(&["harvest", url], &TempDir::new().unwrap(), variables)
}

fn provider() -> Server {
    let provider = Provider::with(6, 4);
    Server::start(move |request| reply(200, "", provider.answer(request)))
}

/// A provider behind TLS, and the certificate of its authority.
fn secure_provider() -> (Server, tempfile::NamedTempFile) {
    let mut authority = CertificateParams::default();
    authority.is_ca = IsCa::Ca(BasicConstraints::Unconstrained);
    authority
        .distinguished_name
        .push(rcgen::DnType::CommonName, "Test authority");
    let authority = CertifiedIssuer::self_signed(authority, KeyPair::generate().unwrap()).unwrap();
    let key = KeyPair::generate().unwrap();
    let names = CertificateParams::new(["127.0.0.1".to_owned()]).unwrap();
    let certificate = names.signed_by(&key, &authority).unwrap();
    let config = rustls::ServerConfig::builder_with_provider(
        rustls::crypto::aws_lc_rs::default_provider().into(),
    )
    .with_safe_default_protocol_versions()
    .unwrap()
    .with_no_client_auth()
    .with_single_cert(vec![certificate.into()], key.into())
    .unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, authority.pem()).unwrap();
    let provider = Provider::with(6, 4);
    let answer = move |request: &_| reply(200, "", provider.answer(request));
    (Server::start_with(Some(Arc::new(config)), answer), file)
}

/// The address of a proxy that opens tunnels to the one server at `url`.
fn tunnel_to(url: &str) -> String {
    let target = url.split('/').nth(2).unwrap().to_owned();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for client in listener.incoming().flatten() {
            let lines = BufReader::new(&client).lines().map_while(Result::ok);
            let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            assert!(
                head[0].starts_with(&format!("CONNECT {target} ")),
                "{head:?}"
            );
            let server = TcpStream::connect(&target).unwrap();
            (&client).write_all(b"HTTP/1.1 200 OK\r\n\r\n").unwrap();
            let ends = [&client, &server].map(|end| end.try_clone().unwrap());
            std::thread::spawn(move || std::io::copy(&mut &ends[0], &mut &ends[1]));
            std::thread::spawn(move || std::io::copy(&mut &server, &mut &client));
        }
    });
    address
}

#[test]
fn a_redirect_that_sets_a_cookie_is_followed() {
    let provider = Provider::with(6, 4);
    let server = Server::start(move |request| {
        if request
            .headers
            .get("cookie")
            .is_some_and(|cookie| cookie == "seen=1")
        {
            return reply(200, "", provider.answer(request));
        }
        reply(
            302,
            "Set-Cookie: seen=1; Path=/\r\nLocation: /base?verb=Identify\r\n",
            "",
        )
    });
    assert_eq!(harvest(&server.url, &[]).exits(0).stdout, ALL_SIX);
}

#[test]
fn an_authority_is_trusted_only_when_it_is_named() {
    let (server, authority) = secure_provider();
    let (_, stranger) = secure_provider();
    let [authority, stranger] =
        [&authority, &stranger].map(|file| [("SSL_CERT_FILE", file.path().to_str().unwrap())]);
    assert_eq!(harvest(&server.url, &authority).exits(0).stdout, ALL_SIX);
    assert!(
        harvest(&server.url, &[])
            .exits(2)
            .stderr
            .contains("SSL_CERT_FILE")
    );
    assert!(
        harvest(&server.url, &stranger)
            .exits(2)
            .stderr
            .contains("certificate")
    );
}

#[test]
fn plain_http_goes_through_its_own_proxy_unless_the_host_is_exempt() {
    let [server, proxy] = [provider(), provider()];
    let address = proxy.url.replace("//", "//user:word@").replace("/base", "");
    harvest(&server.url, &[("HTTP_PROXY", &address)]).exits(0);
    let request = &proxy.requests()[0];
    assert_eq!(request.path, server.url);
    assert_eq!(request.headers["proxy-authorization"], "Basic dXNlcjp3b3Jk");
    assert!(server.requests().is_empty());

    harvest(&server.url, &[("HTTPS_PROXY", &address)]).exits(0);
    harvest(
        &server.url,
        &[
            ("all_proxy", &address),
            ("NO_PROXY", "a.example, 127.0.0.0/8"),
        ],
    )
    .exits(0);
    assert!(proxy.requests().is_empty());
}

#[test]
fn https_goes_through_a_tunnel() {
    let (server, authority) = secure_provider();
    let trust = ("SSL_CERT_FILE", authority.path().to_str().unwrap());
    let refusing = Server::start(|_| reply(403, "", ""));
    let tunnel = tunnel_to(&server.url);
    let proxies = [
        trust,
        ("http_proxy", &refusing.url),
        ("https_proxy", &tunnel),
    ];
    assert_eq!(harvest(&server.url, &proxies).exits(0).stdout, ALL_SIX);
    harvest(&server.url, &[trust, ("https_proxy", &refusing.url)]).exits(2);
}

#[test]
fn a_bearer_token_goes_to_the_named_server_alone() {
    let elsewhere = provider();
    let location = format!("Location: {}?verb=Identify\r\n", elsewhere.url);
    let provider = Provider::with(6, 4);
    let server = Server::start(
        move |request| match (&*request.method, request.get("verb")) {
            _ if request
                .headers
                .get("authorization")
                .is_none_or(|a| a != "Bearer t0ken") =>
            {
                reply(401, "", "")
            }
            ("GET", "Identify") => reply(302, &location, ""),
            ("GET", _) => reply(200, "", provider.answer(request)),
            _ => reply(204, "", ""),
        },
    );
    let repo = TempDir::new().unwrap();
    for arguments in [
        &["harvest", &server.url][..],
        &["sync", "--graph-store", &server.url],
    ] {
        assert!(
            run(arguments, &repo, &[])
                .exits(2)
                .stderr
                .contains("OFFPRINT_TOKEN")
        );
        run(arguments, &repo, &[("OFFPRINT_TOKEN", "t0ken")]).exits(0);
    }
    assert!(
        !elsewhere.requests()[0]
            .headers
            .contains_key("authorization")
    );
}

#[test]
fn a_key_in_the_url_is_sent_and_neither_stored_nor_printed() {
    let provider = Provider::with(6, 4);
    let server = Server::start(move |request| match request.get("api_key") {
        _ if request.method == "PUT" => reply(204, "", ""),
        "s3cret-old" | "s3cret-new" => reply(
            200,
            "",
            provider.answer(request).replacen("</title>", "</titel>", 1),
        ),
        other => reply(400, "", format!("the key {other} is unknown")),
    });
    let repo = TempDir::new().unwrap();
    let url = |key| format!("{}?api_key=s3cret-{key}&k=s3cret-too", server.url);
    let outcomes = [
        run(&["harvest", &url("old")], &repo, &[]).exits(1),
        run(&["harvest", &url("new")], &repo, &[]).exits(0),
        run(&["harvest", &url("bad")], &repo, &[]).exits(2),
        run(&["sync", "--graph-store", &url("new")], &repo, &[]).exits(0),
    ];
    assert!(
        outcomes[1].stderr.contains("the changes since"),
        "{outcomes:?}"
    );
    let mistaken = crate::support::offprint(["fix", &url("old")]).exits(2);
    assert!(!mistaken.stderr.contains("s3cret"), "{mistaken:?}");
    assert!(!format!("{outcomes:?}").contains("s3cret"), "{outcomes:?}");
    for file in files(repo.path()).iter().filter(|file| file.is_file()) {
        assert!(!String::from_utf8_lossy(&std::fs::read(file).unwrap()).contains("s3cret"));
    }
}
