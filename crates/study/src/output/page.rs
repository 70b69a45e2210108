//! The frame that the report and a sweep's index share.

use base64::Engine;

use crate::text::escape;

/// A page that loads nothing from anywhere.
pub(crate) fn html(title: &str, body: &str) -> String {
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>{title} – jerky</title>
<style>
{}</style>
</head>
<body>
<h1>{title}</h1>
{body}</body>
</html>
"#,
        include_str!("page.css"),
        title = escape(title)
    )
}

/// A table of text under a header. `rows` are already HTML.
pub(crate) fn table(id: &str, header: &[&str], rows: &str) -> String {
    let header: String = header.iter().map(|name| format!("<th>{}</th>", escape(name))).collect();
    format!(
        "<div class=\"scroll\"><table id=\"{id}\"><thead><tr>{header}</tr></thead><tbody>\n{rows}</tbody></table></div>\n"
    )
}

pub(crate) fn cells(texts: impl IntoIterator<Item = String>) -> String {
    texts.into_iter().map(|text| format!("<td>{}</td>", escape(&text))).collect()
}

/// A figure as an image, in which nothing can run.
pub(crate) fn image(svg: &str, description: &str) -> String {
    let data = base64::prelude::BASE64_STANDARD.encode(svg);
    format!("<img class=\"figure\" alt=\"{description}\" src=\"data:image/svg+xml;base64,{data}\">")
}

pub(crate) fn warnings(texts: &[String]) -> String {
    texts.iter().map(|text| format!("<p class=\"warning\">Warning: {}</p>\n", prose(text))).collect()
}

/// Text of the terminal's, in which backticks stand around code.
pub(crate) fn prose(text: &str) -> String {
    let mut html = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('`')
        && let Some((code, after)) = after.split_once('`')
    {
        html += &format!("{}<code>{}</code>", escape(before), escape(code));
        rest = after;
    }
    html + &escape(rest)
}

/// Such text, with a paragraph for each line.
pub(crate) fn paragraphs(text: &str) -> String {
    text.lines().map(|line| format!("<p>{}</p>\n", prose(line).replace("K_c", "K<sub>c</sub>"))).collect()
}
