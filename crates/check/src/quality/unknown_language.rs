//! Language tags that have the right form, and name nothing.

use offprint_model::{Applicability, Rule, Severity};

use crate::fault::Fault;
use crate::fix::{Edit, Fix, set};
use crate::mapped::MappedRecord;
use crate::quoting::quote;
use crate::values::field::Field;
use crate::values::language::Language;

pub(super) const RULE: Rule = Rule::new(
    "quality/unknown-language",
    Severity::Warning,
    "A language and its region exist",
    "A tag such as xyq or en-UK has the right form, but ISO 639 has no such language, or ISO 3166 \
     no such region. The rule looks at the language of the resource and at that of each string. \
     Writing GB for UK is safe. Taking a country's code, such as jp, for its language is not.",
);

/// The codes of ISO 3166-1, and those that language tags allow beside them.
const REGIONS: &str = "AD AE AF AG AI AL AM AN AO AQ AR AS AT AU AW AX AZ BA BB BD BE BF BG BH BI BJ BL BM BN BO \
    BQ BR BS BT BV BW BY BZ CA CC CD CF CG CH CI CK CL CM CN CO CR CS CU CV CW CX CY CZ DD DE \
    DJ DK DM DO DZ EC EE EG EH ER ES ET EU FI FJ FK FM FO FR GA GB GD GE GF GG GH GI GL GM GN \
    GP GQ GR GS GT GU GW GY HK HM HN HR HT HU ID IE IL IM IN IO IQ IR IS IT JE JM JO JP KE KG \
    KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD ME MF MG MH MK ML MM \
    MN MO MP MQ MR MS MT MU MV MW MX MY MZ NA NC NE NF NG NI NL NO NP NR NU NZ OM PA PE PF PG \
    PH PK PL PM PN PR PS PT PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SO \
    SR SS ST SU SV SX SY SZ TC TD TF TG TH TJ TK TL TM TN TO TR TT TV TW TZ UA UG UM UN US UY \
    UZ VA VC VE VG VI VN VU WF WS XK YE YT YU ZA ZM ZW";

/// The codes of ISO 639-5 for families of languages, and the withdrawn codes of ISO 639-1.
const OTHER_CODES: &str = "aav afa alg alv apa aqa aql art ath auf aus awd azc bad bai bat ber bih bnt btk cai cau \
    cba ccn ccs cdc cdd cel cmc cpe cpf cpp crp csu cus day dmn dra egx esx euq fiu fox gem \
    gme gmq gmw grk hmx hok hyx iir ijo inc ine ira iro itc jpx kar kdo khi kro map mkh mno \
    mun myn nah nai ngf nic nub omq omv oto paa phi plf poz pqe pqw pra qwe roa sai sal sdv \
    sem sgn sio sit sla smi son sqj ssa syd tai tbq trk tup tut tuw urj wak wen xgn xnd ypk \
    zhx zle zls zlw znd bh in iw ji jw mo sh";

/// The codes of countries that are often given for their languages.
#[rustfmt::skip]
const COUNTRIES: [(&str, &str); 8] = [
    ("cn", "zh"), ("cz", "cs"), ("dk", "da"), ("gr", "el"), ("jp", "ja"), ("sp", "es"), ("ua", "uk"), ("vn", "vi"),
];

pub(super) fn check(mapped: &MappedRecord<'_>, faults: &mut Vec<Fault>) {
    let mut last_sound = "en";
    for string in mapped.strings() {
        if string.field == Field::Language
            && let Some(unknown) = Unknown::find(string.text)
        {
            let fix = unknown
                .fix(|applicability, help, meant| string.rewrite(applicability, help, meant));
            let predicate = format!("{} names no {}", quote(string.text), unknown.part);
            faults.push(string.fault(mapped, &RULE, &predicate, fix));
        }
        let Some(tag) = string
            .string
            .language
            .as_ref()
            .filter(|tag| **tag != last_sound)
        else {
            continue;
        };
        let Some(unknown) = Unknown::find(tag) else {
            last_sound = tag.as_str();
            continue;
        };
        let fix = unknown.fix(|applicability, help, meant| {
            let mut statement = string.statement.clone();
            set(
                &mut statement.value.strings_mut()[string.index].language,
                meant,
            );
            Fix::new(
                applicability,
                help,
                Edit::Replace(string.position, statement),
            )
        });
        let message = format!(
            "the language of this string, {}, names no {}",
            quote(tag),
            unknown.part
        );
        faults.push(mapped.fault(
            RULE.finding(message),
            string.position,
            tag.span(),
            Some(fix),
        ));
    }
}

/// The part of a tag that is unassigned, and the tag that was meant.
struct Unknown {
    part: &'static str,
    meant: Option<(String, Applicability)>,
}

impl Unknown {
    /// What has not the form of a tag is left to the profile.
    fn find(tag: &str) -> Option<Self> {
        let is_letters = |part: &str| part.bytes().all(|byte| byte.is_ascii_alphabetic());
        let mut parts = tag.split('-');
        let code = parts
            .next()
            .filter(|code| matches!(code.len(), 2 | 3) && is_letters(code))?;
        let code = code.to_ascii_lowercase();
        if !is_assigned(&code) {
            let language = COUNTRIES.iter().find(|(country, _)| *country == code);
            let meant = language
                .map(|(_, language)| (format!("{language}{}", &tag[2..]), Applicability::Unsafe));
            return Some(Self {
                part: "language of ISO 639",
                meant,
            });
        }
        // A single letter starts an extension, which has codes of its own.
        let region = parts
            .take_while(|part| part.len() > 1)
            .find(|part| part.len() == 2 && is_letters(part))?;
        let region = region.to_ascii_uppercase();
        if REGIONS.contains(&region) {
            return None;
        }
        let meant = Language::read(tag).filter(|_| region == "UK");
        let meant = meant.map(|language| (language.tag(), Applicability::Safe));
        Some(Self {
            part: "region of ISO 3166",
            meant,
        })
    }

    fn fix(&self, write: impl FnOnce(Applicability, String, &str) -> Fix) -> Fix {
        match &self.meant {
            Some((meant, applicability)) => write(*applicability, format!("write {meant}"), meant),
            None => Fix::advice("use an assigned tag, such as en, de or pt-BR"),
        }
    }
}

fn is_assigned(code: &str) -> bool {
    let is_for_private_use = code.len() == 3 && ("qaa"..="qtz").contains(&code);
    let look_ups = [
        rust_iso639::from_code_1,
        rust_iso639::from_code_3,
        rust_iso639::from_code_2b,
        rust_iso639::from_code_2t,
    ];
    is_for_private_use
        || look_ups.iter().any(|look_up| look_up(code).is_some())
        || OTHER_CODES.split(' ').any(|other| other == code)
}
