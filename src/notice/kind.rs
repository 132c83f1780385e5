//! The kinds of notice. Scripts match their names, so a released name never changes.

/// Declares the enum and its names from one list.
macro_rules! kinds {
    ($($variant:ident => $name:literal,)*) => {
        /// What a warning or a refusal is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Kind {
            $($variant,)*
        }

        impl Kind {
            /// The text of the public `Notice::kind`.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

kinds! {
    // Settings
    BadValue => "bad-value",
    BadSettings => "bad-settings",
    BadMaterial => "bad-material",
    UnknownMaterial => "unknown-material",
    OptionsConflict => "options-conflict",
    WrongCutter => "wrong-cutter",
    DoubtfulUnits => "doubtful-units",
    UnlikelyValue => "unlikely-value",
    // Import
    EmptyFile => "empty-file",
    NotDxf => "not-dxf",
    Damaged => "damaged",
    CutOff => "cut-off",
    TooLarge => "too-large",
    BlockLoop => "block-loop",
    MissingBlock => "missing-block",
    NoSuchLayer => "no-such-layer",
    NothingToCut => "nothing-to-cut",
    UnknownEntity => "unknown-entity",
    BareHatch => "bare-hatch",
    SkippedOutline => "skipped-outline",
    SeveralColours => "several-colours",
    TextIsCut => "text-is-cut",
    MissingCharacters => "missing-characters",
    NoSuchColour => "no-such-colour",
    Tilted => "tilted",
    FitPoints => "fit-points",
    DashedIsCut => "dashed-is-cut",
    ImplausibleSize => "implausible-size",
    NegativeCoordinates => "negative-coordinates",
    FarFromOrigin => "far-from-origin",
    CannotMark => "cannot-mark",
    // Nest
    Gap => "gap",
    GapClosed => "gap-closed",
    OpenPath => "open-path",
    Crossing => "crossing",
    NearDuplicate => "near-duplicate",
    SharedLines => "shared-lines",
    NoSheet => "no-sheet",
    NotTheSheet => "not-the-sheet",
    MaybeTheSheet => "maybe-the-sheet",
    OutsideTheSheet => "outside-the-sheet",
    SeveralSheets => "several-sheets",
    Countersink => "countersink",
    TextNotCut => "text-not-cut",
    LooseIslands => "loose-islands",
    NoBridge => "no-bridge",
    LostEdit => "lost-edit",
    EditNotMet => "edit-not-met",
    // Layout
    OnNoPart => "on-no-part",
    CannotLayOut => "cannot-lay-out",
    TooBigForStock => "too-big-for-stock",
    BadRemnant => "remnant",
    NoLabel => "no-label",
    NoPrice => "no-price",
    TooManyCopies => "too-many-copies",
    LostPin => "lost-pin",
    CutFromAnother => "cut-from-another",
    // Toolpath
    TooClose => "too-close",
    Undersize => "undersize",
    NoRoomToPierce => "no-room-to-pierce",
    NoOffset => "no-offset",
    TooNarrow => "too-narrow",
    ThinSkeleton => "thin-skeleton",
    OnTheEdge => "on-the-edge",
    HoleTooSmall => "hole-too-small",
    ShortLead => "short-lead",
    FewerTabs => "fewer-tabs",
    TooTightForController => "too-tight-for-controller",
    // Route and check
    TooBigForExact => "too-big-for-exact",
    NoWayRound => "no-way-round",
    Sliver => "sliver",
    CheckFailed => "check-failed",
    OffTheTable => "off-the-table",
    NoSuchCut => "no-such-cut",
    NotOnTheCut => "not-on-the-cut",
    // Post
    UnknownPost => "unknown-post",
    BadPost => "bad-post",
    BadVariable => "bad-variable",
    UnconfirmedPost => "unconfirmed-post",
    PostCannot => "post-cannot",
    ReadBack => "read-back",
    // Files
    UnusedVariables => "unused-variables",
    OlderProgram => "older-program",
    OthersProgram => "others-program",
    LeftBehind => "left-behind",
    NotThatProgram => "not-that-program",
    Overruled => "overruled",
    Outlived => "outlived",
    AddedToOrder => "added-to-order",
    LayoutLacksChoices => "layout-lacks-choices",
    NotStored => "not-stored",
    NotWritten => "not-written",
}
