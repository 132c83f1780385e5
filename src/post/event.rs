//! The moments of a program for which a post has templates. `docs/posts.md` describes them.

/// Declares the enum and its keys from one list.
macro_rules! events {
    ($($variant:ident => $name:literal,)*) => {
        /// What a template is written for.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Event {
            $($variant,)*
        }

        impl Event {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its key under `[templates]`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

events! {
    Start => "start",
    Label => "label",
    Rapid => "rapid",
    Raise => "raise",
    Lower => "lower",
    CutStart => "cut_start",
    Line => "line",
    ArcCw => "arc_cw",
    ArcCcw => "arc_ccw",
    LeadOut => "lead_out",
    FeedChange => "feed_change",
    Hold => "hold",
    Release => "release",
    CutEnd => "cut_end",
    MarkStart => "mark_start",
    MarkEnd => "mark_end",
    Spot => "spot",
    BeforeHome => "before_home",
    End => "end",
}

impl Event {
    /// The event that a key names.
    pub fn named(key: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|event| event.name() == key)
    }
}
