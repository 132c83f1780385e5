//! Makes a whole page of a body, styles and script modules, with no build step and nothing to fetch.

use serde_json::{Map, Value, json};

/// The name by which other modules import a module, and its text.
pub type Script = (&'static str, &'static str);

/// Those that draw a job, which the preview and the workbench share.
const SHARED: [Script; 5] = [
    ("dom", include_str!("page/dom.js")),
    ("view", include_str!("page/view.js")),
    ("picture", include_str!("page/picture.js")),
    ("player", include_str!("page/player.js")),
    ("notices", include_str!("page/notices.js")),
];

/// The page of one job, which is given as JSON.
pub fn preview(job: &str) -> String {
    // With no `<` in the data, no name can end its script element.
    let data = format!(r#"<script id="data" type="application/json">{}</script>"#, job.replace('<', "\\u003c"));
    let scripts = [("main", include_str!("page/preview.js"))];
    page(include_str!("page/preview.html"), include_str!("page/preview.css"), &scripts, &data)
}

/// A page that runs the module named `main`. The picture and its controls go where the `body` has `<!--PICTURE-->`.
pub fn page(body: &str, style: &str, scripts: &[Script], data: &str) -> String {
    let imports: Map<String, Value> =
        SHARED.iter().chain(scripts).map(|&(name, text)| (name.into(), as_address(name, text).into())).collect();
    format!(
        include_str!("page/page.html"),
        style = [include_str!("page/page.css"), style].concat(),
        imports = json!({ "imports": imports }),
        body = body.replace("<!--PICTURE-->", include_str!("page/picture.html")),
        data = data,
    )
}

/// A preview is one file, and a browser imports only from addresses, so each module is its own address.
fn as_address(name: &str, text: &str) -> String {
    let mut address = String::from("data:text/javascript;charset=utf-8,");
    for sign in format!("{text}//# sourceURL={name}.js").chars() {
        match sign {
            '%' | '#' | '?' | '<' | '\n' | '\r' | '\t' => address += &format!("%{:02X}", u32::from(sign)),
            _ => address.push(sign),
        }
    }
    address
}
