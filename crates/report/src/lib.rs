//! Findings as text, JSON, SARIF, JUnit, CSV, HTML and more.
