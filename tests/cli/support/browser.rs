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
        let mut flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --window-size=1366,768".to_string();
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
        ureq::Agent::config_builder().proxy(None).http_status_as_error(false).build().into()
    }

    #[track_caller]
    pub fn call(&self, path: &str, body: Value) -> Value {
        let answer = Self::agent()
            .post(format!("{}{path}", self.session))
            .send_json(body)
            .unwrap()
            .body_mut()
            .read_json::<Value>()
            .unwrap()["value"]
            .take();
        assert!(answer.get("stacktrace").is_none(), "{path}: {}", answer["message"]);
        answer
    }

    #[track_caller]
    pub fn run(&self, script: &str) -> Value {
        self.call("/execute/sync", json!({"script": script, "args": []}))
    }

    /// Scripts can then read the page's `job`, `view` and `state`. No print dialog opens: `printed` counts them.
    pub fn open(&self, address: &str) {
        self.call("/url", json!({"url": address}));
        self.run(
            "return Promise.all(['picture', 'view', 'state'].map(name => import(name).catch(() => ({})))).then(all => {
                const [picture, {view, onScreen}, {state}] = all;
                Object.assign(window, {view, onScreen, state, printed: 0, print: () => printed++});
                Object.defineProperty(window, 'job', {get: () => picture.job});
            })",
        );
    }

    pub fn text(&self, id: &str) -> String {
        self.run(&format!("return document.getElementById('{id}').innerText")).as_str().unwrap().into()
    }

    /// What the page has written to its console.
    pub fn errors(&self) -> Value {
        self.call("/se/log", json!({"type": "browser"}))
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

    /// Presses the mouse at the first pixel, moves it through the others, and lets go.
    fn press_along(&self, pixels: &[Xy]) {
        let to =
            |&(x, y): &Xy| json!({"type": "pointerMove", "x": x.round() as i64, "y": y.round() as i64, "duration": 0});
        let mut actions = Vec::from_iter(pixels.iter().map(to));
        actions.insert(1, json!({"type": "pointerDown", "button": 0}));
        actions.push(json!({"type": "pointerUp", "button": 0}));
        self.call("/actions", json!({"actions": [{"type": "pointer", "id": "mouse", "actions": actions}]}));
    }

    /// With the mouse, at the pixel that the script returns.
    pub fn click(&self, script: &str) {
        self.press_along(&[serde_json::from_value(self.run(script)).unwrap()]);
    }

    /// From the first of these places of the sheet through the others, in millimetres.
    pub fn drag(&self, places: &[Xy]) {
        let script = format!(
            "const r = board.getBoundingClientRect(); return {}.map(onScreen).map(([x, y]) => [r.x + x, r.y + y])",
            json!(places)
        );
        self.press_along(&serde_json::from_value::<Vec<Xy>>(self.run(&script)).unwrap());
    }

    /// Presses each of these keys in turn, wherever the focus is.
    pub fn keys(&self, keys: &str) {
        let strokes = keys.chars().flat_map(|key| ["keyDown", "keyUp"].map(|way| json!({"type": way, "value": key})));
        self.call("/actions", json!({"actions": [{"type": "key", "id": "keys", "actions": Vec::from_iter(strokes)}]}));
    }

    /// Clicks an element, such as an option of a list.
    pub fn choose(&self, selector: &str) {
        self.call(&format!("/element/{}/click", self.element(selector)), json!({}));
    }

    /// In place of what a box has, and without the Enter that would end it.
    pub fn type_in(&self, selector: &str, text: &str) {
        self.send_keys(selector, &format!("\u{e009}a\u{e000}{text}"));
    }

    /// Chooses a material by its three lists, whose ids begin with `id`.
    pub fn choose_material(&self, id: &str, thickness: f64, name: &str) {
        for option in [
            format!("#{id}-metal [value=steel]"),
            format!("#{id}-thickness [value='{thickness}']"),
            format!("#{id} [value='{name}']"),
        ] {
            self.wait_for(&format!(
                "return (!state.isBehind || state.screen != 'order') && !!document.querySelector({option:?})"
            ));
            self.choose(&option);
        }
    }

    /// The driver's name for the first element that fits.
    pub fn element(&self, selector: &str) -> String {
        let found = self.call("/element", json!({"using": "css selector", "value": selector}));
        found.as_object().unwrap().values().next().unwrap().as_str().unwrap().into()
    }

    pub fn send_keys(&self, selector: &str, keys: &str) {
        self.call(&format!("/element/{}/value", self.element(selector)), json!({"text": keys}));
    }

    /// The first button in sight that says this.
    #[track_caller]
    pub fn press(&self, label: &str) {
        let find = format!(
            "[...document.querySelectorAll('button:enabled')].find(b => b.checkVisibility() && b.textContent.startsWith({label:?}))"
        );
        self.wait_for(&format!("return !!{find}"));
        self.click(&format!(
            "const b = {find}; b.scrollIntoView({{block: 'nearest'}}); const r = b.getBoundingClientRect();
             return [r.x + r.width / 2, r.y + r.height / 2]"
        ));
    }

    /// A place of the sheet, in millimetres.
    pub fn click_at(&self, place: Xy) {
        self.drag(&[place]);
    }

    /// Until the workbench shows the job as it now is.
    #[track_caller]
    pub fn settle(&self) {
        self.wait_for("return !state.isBehind && ['same', 'other', 'missing'].includes(disk.className)");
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
