//! The workbench with its page open.

use super::{Browser, Editor, Shop};
use serde_json::json;
use std::ops::Deref;

pub struct Desk {
    pub browser: Browser,
    pub editor: Editor,
}

impl Desk {
    /// On the order that a command line names, once that is planned; or with no words, on its first page.
    pub fn open(shop: &Shop, line: &str) -> Self {
        let desk = Self { editor: Editor::start(shop, line), browser: Browser::start(shop) };
        desk.browser.open(&desk.editor.address);
        if line.is_empty() {
            desk.wait_for("return state.screen != ''")
        } else {
            desk.settle()
        }
        desk
    }

    pub fn value(&self, id: &str) -> String {
        self.run(&format!("return document.getElementById('{id}').value")).as_str().unwrap().into()
    }

    /// Presses a button, and waits for the planning.
    #[track_caller]
    pub fn act(&self, label: &str) {
        self.press(label);
        self.settle();
    }

    #[track_caller]
    pub fn save(&self) {
        self.press("Save");
        self.wait_for("return !state.isBehind && disk.textContent.startsWith('Saved')");
    }

    pub fn enter(&self, selector: &str, text: &str) {
        self.type_in(selector, &format!("{text}\u{e007}"));
        self.settle();
    }

    /// Drops files on the middle of the page, and waits until the order has so many drawings.
    pub fn add_files(&self, shop: &Shop, names: &[&str], drawings: usize) {
        let files = Vec::from_iter(names.iter().map(|name| shop.path(name)));
        let data = json!({"items": [], "files": files, "dragOperationsMask": 1});
        for step in ["dragEnter", "dragOver", "drop"] {
            let event = json!({"type": step, "x": 650, "y": 300, "data": data});
            self.call("/goog/cdp/execute", json!({"cmd": "Input.dispatchDragEvent", "params": event}));
        }
        self.wait_for(&format!("return state.draft.parts.length == {drawings}"));
        self.settle();
    }

    /// Until the bar says this.
    #[track_caller]
    pub fn notices(&self, words: &str) {
        self.wait_for(&format!("return disk.textContent.includes({words:?})"));
    }
}

impl Deref for Desk {
    type Target = Browser;

    fn deref(&self) -> &Browser {
        &self.browser
    }
}
