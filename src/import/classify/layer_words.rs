//! What the words of a layer's name say, in English, German, French, Spanish, Italian, Dutch, Portuguese, Polish
//! and Russian. Each list is words in lower case; one that ends in `*` is a stem that no other word begins with.

use super::reason::LayerSkip;

const CUT: &str = "cut cuts cutting cutout* cutline* lasercut slit slits slot slots relief* schnitt schneiden schneid* ausschnitt* coupe découpe \
    decoupe corte cortes cortar taglio tagli snijden snij snijlijn* snede cięcie ciecie cięcia ciecia рез резка резки";
const NOT: &str = "no not non dont nicht kein pas sin niet geen não nao sem nie не";
const MARK: &str = "mark marks marked marker marking markings marklines etch* scribe* scribing* engrav* score scores \
    scored scoring scoreline* gravur* gravier* markier* ritzen marquage* grabado* grabar marcado marcaje incision* \
    marcatur* graveren graveer* markeren markering* gravação gravacao marcação marcacao grawer* znakowanie \
    гравировк* маркировк*";
const TEXT: &str = "text texts texte textes texto textos testo testi tekst teksty schrift beschriftung текст";
const SHEET: &str = "sheet stock";

const GUIDES: [(LayerSkip, &str); 7] = [
    (
        LayerSkip::Bend,
        "bend bends bending bendline* fold folds foldline* tangent tangents biege* biegung* abkant* kantlinie* \
         tangente tangentes pli plis pliage* pliegue* plegado doblez doblado piega pieghe piegatur* buig* zetlijn* \
         dobra dobras gięci* giecie giecia гиб гиба гибка гибки сгиб*",
    ),
    (LayerSkip::Feature, "feature features"),
    (
        LayerSkip::Centre,
        "center centers centre centres centerline* centreline* mittellinie* achse achsen axe axes eje ejes asse assi \
         mezzeria hartlijn* eixo eixos osie oś оси осевая осевые",
    ),
    (
        LayerSkip::Dimension,
        "dim dims dimension dimensions dimensioning bemaßung* bemassung* maße masslinie* maßlinie* cote cotes \
         cotation* cota cotas acotación acotacion quota quote quotatur* maten maatvoering bemating wymiar* размер*",
    ),
    (
        LayerSkip::Notes,
        "note notes anno annotation* comment comments notiz* anmerkung* hinweis* remarque* nota notas anotaci* \
         annotazion* notitie* opmerking* anotaç* uwagi notatki примечани*",
    ),
    (
        LayerSkip::Construction,
        "construction guide guides guideline* nocut konstruktion konstruktionslinie* hilfslinie* construcción \
         construccion auxiliar auxiliares costruzione constructie hulplijn* construção construcao pomocnicz* \
         konstrukcyjn* вспомогательн* построени*",
    ),
    (
        LayerSkip::Border,
        "border borders title titleblock zeichnungsrahmen rahmen schriftfeld schriftkopf cartouche bordure cadre \
         cajetín cajetin borde cartiglio squadratura bordo kader titelblok carimbo legenda borda ramka tabliczka \
         рамка штамп",
    ),
];

/// Words that say nothing of what a layer holds. Any other may be the name of a part, as in "centre plate".
const FILLERS: &str = "line lines layer up down extent extents block sheet sheetmetal metal geometry sketch drawing \
    text texts profile profiles arc iv sld ansi iso din jis linie linien ligne lignes línea líneas linea lineas linee \
    lijn lijnen linha linhas linia линия линии de di da du";
/// Inventor's flat-pattern layers that are not edges, and that the words above would miss.
const INVENTOR: &str = "iv_altrep* iv_unconsumed* iv_roll* iv_tool_center*";

/// The words of a name.
pub struct Words {
    whole: String,
    words: Vec<String>,
}

/// A name that speaks against cutting.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Guide {
    pub reason: LayerSkip,
    /// It has no other word that could name a part.
    pub plain: bool,
}

fn is_in(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|entry| entry.strip_suffix('*').map_or(entry == word, |stem| word.starts_with(stem)))
}

impl Words {
    /// Splits at all but letters, and before a capital that follows a small letter.
    pub fn of(name: &str) -> Self {
        let (mut spaced, mut after_small) = (String::new(), false);
        for letter in name.chars() {
            spaced.extend((after_small && letter.is_uppercase()).then_some(' '));
            spaced.push(if letter.is_alphabetic() { letter } else { ' ' });
            after_small = letter.is_lowercase();
        }
        Self { whole: name.to_lowercase(), words: spaced.split_whitespace().map(str::to_lowercase).collect() }
    }

    fn has(&self, list: &str) -> bool {
        self.words.iter().any(|word| is_in(list, word))
    }

    fn forbids_cutting(&self) -> bool {
        self.words.windows(2).any(|pair| is_in(NOT, &pair[0]) && is_in(CUT, &pair[1]))
    }

    /// Whether it says "cut", and not "do not cut".
    pub fn say_cut(&self) -> bool {
        self.has(CUT) && !self.forbids_cutting()
    }

    /// Whether it says mark, etch, score or the like.
    pub fn say_mark(&self) -> bool {
        self.has(MARK)
    }

    /// Whether it says "text", and not what to do with it.
    pub fn say_only_text(&self) -> bool {
        self.has(TEXT) && !self.say_cut() && !self.say_mark()
    }

    /// Whether it is the name of the sheet's layer.
    pub fn say_sheet(&self) -> bool {
        is_in(SHEET, &self.whole)
    }

    /// Why the layer is not for cutting, unless the name also says to cut or to mark.
    pub fn guide(&self) -> Option<Guide> {
        if self.say_cut() || self.say_mark() {
            return None;
        } else if self.forbids_cutting() {
            return Some(Guide { reason: LayerSkip::Construction, plain: true });
        } else if is_in(INVENTOR, &self.whole) {
            return Some(Guide { reason: LayerSkip::Feature, plain: true });
        }
        let &(reason, _) = GUIDES.iter().find(|(_, list)| self.has(list))?;
        let is_known = |word: &String| {
            word.chars().count() == 1 || is_in(FILLERS, word) || GUIDES.iter().any(|(_, list)| is_in(list, word))
        };
        Some(Guide { reason, plain: self.words.iter().all(is_known) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn guides_go_by_whole_words() {
        for name in ["IV_BEND_DOWN", "BendLines", "SHEETMETAL_BEND_LINES_UP", "Biegelinien", "Размеры", "do not cut"]
        {
            assert!(Words::of(name).guide().is_some_and(|guide| guide.plain), "{name}");
        }
        for name in ["IV_OUTER_PROFILE", "IV_INTERIOR_PROFILES", "Bender", "Border cut", "bend_etch", "dimple"] {
            assert_eq!(Words::of(name).guide(), None, "{name}");
        }
        assert!(Words::of("centre plate").guide().is_some_and(|guide| !guide.plain));
    }
}
