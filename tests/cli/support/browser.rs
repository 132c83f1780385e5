//! Headless Chromium, driven as a person would.

use super::{Shop, Xy};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

pub struct Browser {
    driver: Child,
    session: String,
}

impl Browser {
    pub fn start(shop: &Shop) -> Self {
        let mut driver = Command::new("chromedriver").arg("--port=0").stdout(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(driver.stdout.take().unwrap()).lines().map_while(Result::ok);
        let port = lines
            .find_map(|line| Some(line.split_once("successfully on port ")?.1.trim_end_matches('.').to_string()))
            .unwrap();
        std::thread::spawn(move || lines.count());
        let mut browser = Self { driver, session: format!("http://127.0.0.1:{port}/session") };
        let mut flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --window-size=1200,800".to_string();
        // Chromium does not start as root with its sandbox.
        if shop.run_with("id".as_ref(), &["-u"]).program == "0\n" {
            flags += " --no-sandbox";
        }
        let wanted = json!({"goog:chromeOptions": {"args": flags.split(' ').collect::<Vec<_>>()}, "goog:loggingPrefs": {"browser": "ALL"}});
        let id = browser.call("", json!({"capabilities": {"alwaysMatch": wanted}}))["sessionId"]
            .as_str()
            .unwrap()
            .to_string();
        browser.session += &format!("/{id}");
        browser
    }

    fn agent() -> ureq::Agent {
        ureq::Agent::config_builder().proxy(None).build().into()
    }

    pub fn call(&self, path: &str, body: Value) -> Value {
        Self::agent()
            .post(format!("{}{path}", self.session))
            .send_json(body)
            .unwrap()
            .body_mut()
            .read_json::<Value>()
            .unwrap()["value"]
            .take()
    }

    pub fn run(&self, script: &str) -> Value {
        self.call("/execute/sync", json!({"script": script, "args": []}))
    }

    pub fn open(&self, address: &str) {
        self.call("/url", json!({"url": address}));
    }

    /// Until the script returns true.
    #[track_caller]
    pub fn wait_for(&self, script: &str) {
        let began = Instant::now();
        while self.run(script) != json!(true) {
            assert!(began.elapsed().as_secs() < 60, "{script}\n{}", self.run("return document.body.innerText"));
            std::thread::sleep(Duration::from_millis(10));
        }
    }

    /// With the mouse, at the pixel that the script returns.
    pub fn click(&self, script: &str) {
        let [x, y] = [0, 1].map(|axis| self.run(script)[axis].as_f64().unwrap().round() as i64);
        let presses = [
            json!({"type": "pointerMove", "x": x, "y": y, "duration": 0}),
            json!({"type": "pointerDown", "button": 0}),
            json!({"type": "pointerUp", "button": 0}),
        ];
        self.call("/actions", json!({"actions": [{"type": "pointer", "id": "mouse", "actions": presses}]}));
    }

    /// The driver's name for the first element that fits.
    pub fn element(&self, selector: &str) -> String {
        let found = self.call("/element", json!({"using": "css selector", "value": selector}));
        found.as_object().unwrap().values().next().unwrap().as_str().unwrap().into()
    }

    pub fn send_keys(&self, selector: &str, keys: &str) {
        self.call(&format!("/element/{}/value", self.element(selector)), json!({"text": keys}));
    }

    /// The first button that says this.
    #[track_caller]
    pub fn press(&self, label: &str) {
        let find =
            format!("[...document.querySelectorAll('button:enabled')].find(b => b.textContent.startsWith({label:?}))");
        self.wait_for(&format!("return !!{find}"));
        self.click(&format!(
            "const b = {find}; b.scrollIntoView({{block: 'nearest'}}); const r = b.getBoundingClientRect();
             return [r.x + r.width / 2, r.y + r.height / 2]"
        ));
    }

    /// A place of the sheet, in millimetres.
    pub fn click_at(&self, (x, y): Xy) {
        self.click(&format!(
            "const r = table.getBoundingClientRect(), [x, y] = onScreen([{x}, {y}]); return [r.x + x, r.y + y]"
        ));
    }

    /// Until the editor shows the job as it now is.
    #[track_caller]
    pub fn settle(&self) {
        self.wait_for("return !isBehind && ['same', 'other', 'missing'].includes(disk.className)");
    }

    pub fn picture(&self) -> Value {
        self.run("return document.querySelector('canvas').toDataURL()")
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = Self::agent().delete(&self.session).call();
        let _ = self.driver.kill().and_then(|()| self.driver.wait());
    }
}
