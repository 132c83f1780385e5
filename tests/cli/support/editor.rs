//! A running workbench, spoken to as its page would, or as a stranger might.

use super::Shop;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

pub struct Editor {
    pub process: Child,
    pub address: String,
    /// With its port.
    pub host: String,
    pub query: String,
}

impl Editor {
    /// `dxf2nc edit` with these words. It finds no browser to start.
    pub fn start(shop: &Shop, line: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_dxf2nc"));
        command.arg("edit").args(line.split_whitespace()).current_dir(shop.path("")).env_clear().envs(shop.homes());
        let mut process = command.env("PATH", "/nowhere").stderr(Stdio::piped()).spawn().unwrap();
        let mut lines = BufReader::new(process.stderr.take().unwrap()).lines().map_while(Result::ok);
        let first = lines.next().unwrap();
        std::thread::spawn(move || lines.count());
        let address = first.strip_prefix("The editor is at ").unwrap_or_else(|| panic!("{first}")).to_string();
        let (host, query) = address.trim_start_matches("http://").split_once("/?").unwrap();
        Self { host: host.into(), query: query.into(), address, process }
    }

    /// The status and the body of the answer. `head` is the request line and the headers.
    pub fn send(&self, head: &str, body: &str) -> (u32, String) {
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), String::new());
        let length =
            if head.contains("Content-Length") { String::new() } else { format!("Content-Length: {}\r\n", body.len()) };
        stream.write_all(format!("{head}\r\n{length}Connection: close\r\n\r\n{body}").as_bytes()).unwrap();
        // A refused request is not read to its end, so its connection may be reset after the answer.
        let _ = stream.read_to_string(&mut answer);
        (answer[9..12].parse().unwrap(), answer.split_once("\r\n\r\n").unwrap().1.into())
    }

    #[track_caller]
    pub fn ask(&self, path: &str, body: Value) -> Value {
        let head = format!("POST {path}?{} HTTP/1.1\r\nHost: {}", self.query, self.host);
        let (status, answer) = self.send(&head, &body.to_string());
        assert_eq!(status, 200, "{body}");
        serde_json::from_str(&answer).unwrap()
    }

    /// The job as it now is, with its pictures.
    pub fn plan(&self) -> Value {
        self.ask("/view", json!({"plan": 0}))["plan"].take()
    }

    #[track_caller]
    pub fn change(&self, change: Value) {
        assert_eq!(self.ask("/change", change)["problem"], Value::Null);
    }

    /// Sets an option of one drawing.
    #[track_caller]
    pub fn set_for(&self, name: &str, flag: &str, value: &str) {
        self.change(json!({"do": "for-part", "name": name, "change": {"do": "set", "values": [[flag, value]]}}));
    }

    /// Sends files, each with its name, as the page does after a drop.
    #[track_caller]
    pub fn send_files(&self, path: &str, files: &[(&str, &str)]) -> Value {
        let head = json!({"files": Vec::from_iter(files.iter().map(|(name, text)| (name, text.len())))});
        let body = format!("{head}\n{}", String::from_iter(files.iter().map(|(_, text)| *text)));
        let (status, answer) = self.send(&format!("POST {path}?{} HTTP/1.1\r\nHost: {}", self.query, self.host), &body);
        assert_eq!(status, 200);
        serde_json::from_str(&answer).unwrap()
    }

    pub fn save(&self) -> Value {
        self.ask("/save", json!({"plan": self.plan()["number"]}))
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}
