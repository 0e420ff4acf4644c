"""All that Python and the page say to each other.

js/protocol.py turns these types into the page's, so the two sides cannot disagree. Nodes are given
by the graph's node numbers, unless they are called entries: those are indices into the scene.
"""

from typing import Any, Literal, NotRequired, TypedDict

import msgspec
from msgspec import UNSET, UnsetType

Verdict = Literal["clear", "weak", "none"]
Origin = Literal["answer", "level", "edits", "survey", "file"]
Download = Literal["work", "community", "kept-members", "group-members"]
Dtype = Literal["u2", "u4", "i4", "f4", "f8"]

# ---- The scene, which is sent once for each path


class Packed(TypedDict):
    dtype: Dtype
    bytes: bytes  # little-endian; in a saved page, as base64


class PackedFrames(TypedDict):
    eps: Packed
    epsLiteral: list[str]  # the shortest number that selects the same solution in Python
    support: Packed  # each frame's length in `values` and `order`
    bestSize: Packed
    bestConductance: Packed
    values: Packed
    order: Packed


class NumberColumn(TypedDict):
    name: str
    numbers: Packed


class CategoryColumn(TypedDict):
    name: str
    codes: Packed  # -1 for a blank
    categories: list[str]
    isText: bool  # free text, and no classes


class Counts(TypedDict):
    attribute: str
    population: int  # the nodes of the whole graph that have the attribute
    nTests: int


class CategoryCounts(Counts):
    codes: Packed
    values: list[str]
    counts: list[int]


class NumberCounts(Counts):
    numbers: Packed
    median: str  # since JSON has no infinity
    sides: tuple[int, int]  # how many nodes lie above the median, and below


class Entries(TypedDict):
    nodes: Packed
    labels: list[str]
    literals: dict[str, str] | None  # by entry, for labels that are no plain text; None if integers
    captions: list[str] | None
    captionsAreTexts: bool  # they are the start of each node's preview
    captionColumn: str | None
    degrees: Packed
    beyond: Packed | None  # the weight of each entry's edges that leave the scene, if weighted
    earlier: Packed  # each edge's lower entry
    later: Packed
    weights: Packed | None
    columns: list[NumberColumn | CategoryColumn]
    coordinates: Packed | None
    isMap: bool


class CutPoint(TypedDict):
    eps: float
    size: int


class PackedScene(Entries):
    id: str
    version: int  # goes up each time that nodes or counts are added
    nReached: int
    otherComponents: list[tuple[int, int, float]]  # entry, component and its volume
    attributeCounts: list[CategoryCounts | NumberCounts] | None  # None until they are counted
    entryEps: Packed
    entryValues: Packed
    seeds: list[int]  # entries
    frames: PackedFrames
    levelCuts: list[CutPoint]  # the cuts that the levels came from when the scene was made
    recommended: CutPoint  # the answer's cut when the scene was made
    best: CutPoint
    unusual: Packed  # for each entry: positive if it climbs, negative if it stalls, or else 0
    totalVolume: float
    graphVolume: float
    meanDegree: float
    isOfNeighbours: bool  # then a set with no sharp edge is at best weak
    volumeLimit: float | None
    rho: float
    nRecords: int
    shortfall: str
    code: str


# ---- The view, which is sent after each change


class NodeInfo(TypedDict):
    node: int
    label: str
    caption: str
    degree: float


class Named(TypedDict):
    count: int
    names: list[str]  # the first few


class Description(TypedDict):
    """Who some nodes are."""

    text: str  # about 30 characters
    sentence: str
    areLabels: bool  # it has only their numbers to go by, so previews would say more
    typical: list[int]  # nodes whose previews may be shown


class Judgement(TypedDict):
    verdict: Verdict
    reason: str


class ListTest(TypedDict):
    """Whether the seeds of a list lie closer together than chance would put them."""

    beatsChance: bool
    sentence: str


class Moves(TypedDict):
    """What the last step did to the set."""

    action: str  # "correct", "refine", "edit" or "find"
    marked: list[int]
    joined: list[int]
    left: list[int]


class SweepCut(TypedDict):
    origin: Literal["cut"]
    size: int | None  # None for the best cut


class Members(TypedDict):
    origin: Origin
    key: str
    nodes: list[int]
    eps: float
    size: int | None
    prefix: int  # where the plot draws the edge of the set
    moves: Moves | None
    replacesCorrections: bool  # it was found again, in place of a set that marks had corrected
    judgement: Judgement | None  # None for a set that the page has made
    caveats: list[str]
    code: str


class Level(TypedDict):
    members: Members
    conductance: float | None
    verdict: Verdict
    hasEdge: bool
    isAnswer: bool
    joiners: Description
    whole: Description


class Position(TypedDict):
    pathKey: str
    eps: float | None
    shown: SweepCut | Members
    onOverview: bool
    work: str | None  # the key of the marks and kept sets that go with it, for Undo


class Aside(TypedDict):
    """A set that was opened beside the work, and corrected."""

    name: str
    position: Position


class Seeding(TypedDict):
    """The seeds and evidence of the position on screen."""

    seeds: list[int]
    excluded: list[int]
    listTest: ListTest | None
    wayBack: Literal["overview", "set"] | None  # if they are not the seeds that the work began with
    leaders: Named | None  # they title the set if the survey picked its seed
    apart: str  # a remark if they lie in different communities, or are together by chance


class Review(TypedDict):
    """Unmarked nodes, those most worth a look first."""

    questions: list[int]
    members: list[int]
    outsiders: list[int]
    advice: str  # that the user may stop


class View(TypedDict):
    scene: str | None
    version: int | None
    position: Position
    answer: Members | None
    seeding: Seeding
    asides: list[Aside]
    extraFrames: PackedFrames | None  # for an eps between those of the scene's frames
    review: Review | None  # None until the page asks for it
    selected: list[int]
    unreached: list[NodeInfo]  # the selected nodes that are not on the path
    colorBy: str | None
    ack: NotRequired[str]  # of the last `Change`
    revision: NotRequired[int]  # how often the page has changed a public trait


class KeptSet(TypedDict):
    name: str
    position: Position
    nodes: list[int]
    labels: list[str]
    conductance: float | None
    description: Description


class CardDrawing(TypedDict):
    names: list[str]
    nSeeds: int  # they come first
    ends: list[int]  # both ends of each edge


class Module(TypedDict):
    position: Position
    verdict: Verdict
    p: str  # in full, as Python writes it to a file
    pText: str
    beatsChance: bool
    isReseeded: bool  # marks have changed the seeds that its p is about
    nodes: list[int]
    labels: list[str]
    seeds: list[NodeInfo]
    leadingSeeds: Named  # those that are members
    others: Description | None  # of the members that are no seeds
    drawing: CardDrawing


class Groups(TypedDict):
    nSeeds: int
    modules: list[Module]
    unplaced: list[NodeInfo]
    rejected: list[int]  # those of them that have had a No
    error: str  # why the list could not be split


# ---- The status, which changes while work goes on


class SurveyRow(TypedDict):
    seed: int
    size: int
    conductance: float
    verdict: Verdict
    members: Description
    depth: int  # how many listed sets it is nested in; a set's parts come straight after it


class Survey(TypedDict):
    isOver: bool
    done: int
    total: int
    errors: list[str]
    found: list[SurveyRow]


class Progress(TypedDict):
    text: str
    share: float | None


class SolverSettings(TypedDict):
    solver: str
    alpha: float
    rho: float
    maxVolume: float | None
    epsMin: float | None


class Requested(TypedDict):
    """The latest request, whose answer may still be on its way."""

    seeds: list[NodeInfo]
    excluded: list[NodeInfo]
    sizeHint: float | None
    settings: SolverSettings
    nNodes: int
    nEdges: int
    reading: str  # how the input was read
    firstEdges: list[list[str]]


class Status(Requested):
    height: int
    busy: Progress | None
    splitting: Progress | None
    survey: Survey | None  # None while it is not on screen
    isWorking: bool  # on anything else for which the page should poll
    error: str
    autosave: str  # why the work is not saved where it should be


class Preview(TypedDict, total=False):
    text: str
    image: str  # a data URL
    side: int  # the image's longer side, in pixels
    error: str


class SavedPage(TypedDict):
    scene: PackedScene | None
    view: View
    levels: list[Level]
    kept: list[KeptSet]
    groups: Groups | None
    status: Status
    previews: dict[str, Preview] | None


# ---- Commands from the page, and Python's replies


class _Message(msgspec.Struct, tag=str.lower, rename="camel", forbid_unknown_fields=True):
    """Its `type` is the name of its class, in lower case."""


class Place(msgspec.Struct, rename="camel", forbid_unknown_fields=True):
    """A position as the page refers to it: a cut of a path, or members by their key."""

    path_key: str
    eps: float | None
    size: int | None = None
    members: str | None = None
    on_overview: bool = False
    work: str | None = None


class Change(_Message):
    """What the page has changed by itself."""

    ack: str = ""
    place: Place | UnsetType = UNSET
    selected: list[int] | UnsetType = UNSET
    color_by: str | UnsetType | None = UNSET


class Visit(_Message):
    place: Place


class Mark(_Message):
    yes: tuple[int, ...] = ()
    no: tuple[int, ...] = ()
    asked: bool = False


class Unmark(_Message):
    nodes: list[int]


class Hint(_Message):
    size: float | None


class Settings(_Message):
    solver: str | UnsetType = UNSET
    alpha: float | UnsetType = UNSET
    rho: float | UnsetType = UNSET
    max_volume: float | UnsetType | None = UNSET
    eps_min: float | UnsetType | None = UNSET


class OnNode(_Message):
    """Make it the only seed or a further one, open it from the overview, or select its like."""

    action: Literal["seed", "add", "explore", "open", "similar"]
    node: int
    others: tuple[int, ...] = ()  # further seeds


class Open(_Message):
    module: int


class Keep(_Message):
    name: str | None
    module: int | None = None
    replaces: bool = False


class Rename(_Message):
    old: str
    new: str


class Forget(_Message):
    name: str


class Press(_Message):
    """A button that needs no argument."""

    button: Literal["deeper", "refine", "only", "review", "clear", "cancel", "overview", "survey"]


class Search(_Message):
    query: str


class Paste(_Message):
    text: str


class Previews(_Message):
    nodes: list[int]


class CountWords(_Message):
    token: str  # of the set
    nodes: list[int]


class Save(_Message):
    token: str  # every page gets the reply, and only this one downloads it
    what: Download = "work"
    suffix: Literal[".json", ".csv", ".xlsx"] = ".json"


class Mounted(_Message):
    view: str
    change: Literal["added", "removed", "unloaded"]


class Hover(_Message):
    """The node under the pointer. Python replies with the same, and the other pages follow."""

    node: int | None
    token: str = ""  # of the page that sent it


class Poll(_Message):
    """Collect the results of background work."""


class Polled(_Message):
    """The reply to `Poll`, which also shows that Python is there."""


class Closing(_Message):
    """The explorer is being closed, so the page should free it."""


class Matches(_Message):
    query: str
    matches: list[NodeInfo]  # the first few
    found_in: list[str]  # for each of those, the attribute or text that matched, if no name did
    nodes: list[int]  # all of them, up to a limit
    why: str  # there are none


class Ready(_Message):
    previews: dict[str, Preview]


class WordRow(TypedDict):
    value: str
    members: list[int]  # as nodes
    inGraph: float
    lift: float
    p: float
    q: float


class Words(_Message):
    token: str
    rows: list[WordRow]


class Saved(_Message):
    token: str
    name: str
    content: str  # in base64


class Notice(_Message):
    text: str


Action = Visit | Mark | Unmark | Hint | Settings | OnNode | Open | Keep | Rename | Forget | Press
StateCommand = Action | Change | Search | Paste | Previews | CountWords | Save | Mounted | Poll
Command = StateCommand | Hover
Reply = Hover | Polled | Closing | Matches | Ready | Words | Saved | Notice


def read_command(message: Any) -> Command:
    try:
        command: Command = msgspec.convert(message, Command)
    except msgspec.ValidationError as error:
        raise TypeError(f"The page sent a message that Python does not know: {error}") from None
    return command
