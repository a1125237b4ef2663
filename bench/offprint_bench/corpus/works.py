"""What the records say, whatever their syntax."""

from dataclasses import dataclass
from enum import Enum, auto
from random import Random

SEED = 2006
#: The share of the records that have a fault. None has two.
FAULTY = 0.1

WORDS = """adaptive analysis archive bacterial boundary carbon century climate coastal cohort
    community comparative control culture decline density diffusion dynamics early economic effect
    energy estimation evidence evolution field flow forest genome growth health history inference
    labour language learning marsh measurement medieval memory migration model network nitrogen
    optical policy protein quantum regional response risk rural sediment signal social soil spectral
    stability structure survey theory thermal trade transport urban variation water yield""".split()
FILLERS = "the of and in for with a to under between".split()
FAMILY_NAMES = """Abe Álvarez Bauer Chen Costa Dąbrowska Dubois Eriksen García Haddad Ivanova Jansen
    Kim Kovács Larsson Müller Nguyễn Novák O'Neill Okonkwo Patel Rossi Silva Smith Tanaka Virtanen
    Wang Yılmaz""".split()
GIVEN_NAMES = """Aiko Amir Ana Björn Chidi Elena Farah Hana Ines Jonas José Lei Maren Mei Noor Olga
    Priya Rafael Sam Søren Tomás Zofia""".split()
GENRES = ["JournalArticle"] * 6 + ["ConferencePaper"] * 2 + ["Thesis", "Report", "BookItem"]
LANGUAGES = ["en"] * 7 + ["de", "fr", "pt-BR"]
ACCESS = ["OpenAccess"] * 3 + ["RestrictedAccess", "ClosedAccess"]


class Fault(Enum):
    NO_TITLE = auto()
    IMPOSSIBLE_DATE = auto()
    TWO_DATES = auto()
    LANGUAGE_NAME = auto()
    MISSPELT_TERM = auto()
    UNKNOWN_STATUS = auto()
    FILE_EXTENSION = auto()


@dataclass(frozen=True)
class Person:
    number: int
    family_name: str
    given_name: str

    def __str__(self) -> str:
        return f"{self.family_name}, {self.given_name}"


@dataclass(frozen=True)
class Work:
    number: int
    fault: Fault | None
    titles: list[str]
    abstract: str
    subjects: list[str]
    authors: list[Person]
    funder: str | None
    genre: str
    is_reviewed: bool
    dates: list[str]
    modified: str
    language: str
    citation: str
    publisher: str
    media_type: str
    access: str

    @property
    def uri(self) -> str:
        return f"https://repo.example/{self.number}"

    @property
    def doi(self) -> str:
        return f"https://doi.org/10.5555/{self.number}"


def fault_of(number: int) -> Fault | None:
    random = Random(f"{SEED} fault {number}")
    return random.choice(list(Fault)) if random.random() < FAULTY else None


def work(number: int) -> Work:
    random, fault = Random(f"{SEED} {number}"), fault_of(number)

    def phrase(shortest: int, longest: int, words: list[str] = WORDS) -> str:
        return " ".join(random.choices(words, k=random.randint(shortest, longest))).capitalize()

    year, page = random.randint(1995, 2024), random.randint(1, 900)
    date = f"{year}-{random.randint(1, 12):02}-{random.randint(1, 28):02}"
    dates = {Fault.IMPOSSIBLE_DATE: [f"{year}-02-30"], Fault.TWO_DATES: [date, str(year)]}
    prose = WORDS + FILLERS * 4
    return Work(
        number=number,
        fault=fault,
        titles=[] if fault is Fault.NO_TITLE else [phrase(5, 14, prose)],
        abstract=" ".join(f"{phrase(12, 28, prose)}." for _ in range(random.randint(3, 7))),
        subjects=list(dict.fromkeys(phrase(1, 2) for _ in range(random.randint(1, 5)))),
        authors=[person(n) for n in random.sample(range(50_000), 1 + int(random.expovariate(0.4)))],
        funder=f"{random.choice(WORDS).title()} Research Fund" if random.random() < 0.4 else None,
        genre=random.choice(GENRES),
        is_reviewed=random.random() < 0.7,
        dates=dates.get(fault, [date]) if fault else [date],
        modified=f"{year + 1}-{random.randint(1, 12):02}-{random.randint(1, 28):02}",
        language="English" if fault is Fault.LANGUAGE_NAME else random.choice(LANGUAGES),
        citation=f"Journal of {phrase(2, 2)} {year - 1980}, {page}-{page + 12} ({year})",
        publisher=f"{random.choice(FAMILY_NAMES)} & {random.choice(FAMILY_NAMES)}",
        media_type="pdf" if fault is Fault.FILE_EXTENSION else "application/pdf",
        access=random.choice(ACCESS),
    )


def person(number: int) -> Person:
    given, family = divmod(number, len(FAMILY_NAMES))
    return Person(number, FAMILY_NAMES[family], GIVEN_NAMES[given % len(GIVEN_NAMES)])
