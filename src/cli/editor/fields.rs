//! The page's fields for the options, made from their declarations.

use crate::settings::{FLAGS, Flag, Form, Options};

/// The fields of the options under these headings of the help.
pub fn fields(headings: &[&str]) -> String {
    let flags = FLAGS.iter().filter(|flag| headings.contains(&flag.heading));
    flags.filter_map(|flag| Some(field(flag, flag.label?))).collect()
}

/// All the text in it is the program's own, so none needs an escape.
fn field(flag: &Flag<Options>, label: &str) -> String {
    let name = flag.name;
    let (width, measure) = match flag.form {
        Form::Speed(_) => ("double", "speed"),
        Form::Length(_) => ("", "length"),
        Form::Size(_) => ("wide", "length"),
        Form::Text => ("wide", ""),
        _ => ("", ""),
    };
    let needs_stock = if flag.heading == "Layout" && name != "stock" { " with-stock" } else { "" };
    let control = match flag.form {
        // The script fills in the posts and the materials.
        Form::Text => format!(r#"<select id="{name}" data-flag="{name}"></select>"#),
        Form::Choice => {
            let choices: String =
                flag.choices.iter().map(|word| format!("<option>{}</option>", word.get_name())).collect();
            format!(r#"<select id="{name}" data-flag="{name}"><option value="">usual</option>{choices}</select>"#)
        }
        _ => format!(r#"<input id="{name}" data-flag="{name}" data-measure="{measure}"><output></output>"#),
    };
    format!(r#"<label class="{width}{needs_stock}">{label} {control}</label>"#)
}
