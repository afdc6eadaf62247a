"""What `compare` says of where, why and how it grows, for programs and for bare terms."""
import csv
import io
import json
import math
import re
import signal
import statistics
import unittest
from html.parser import HTMLParser

from common import LISTS, ROOT, Terminal, TestWithFolder, lamprey, lamprey_json

EVALUATOR = ROOT / "programs/examples/evaluator.mod"
FACTORIAL = "factorial _F, eval (app _F (num N)) V"
OMEGA = r"(\x. x x) (\x. x x)"
# `square` makes N × N reductions of one size.
LOOPS = r"""kind i type. type a i. type f i -> i. type times int -> o -> o. type square, hoard int -> o.
times 0 _ :- !.
times N G :- G, M is N - 1, times M G.
type once o. once :- (x\ f x) a = f a.
square N :- times N (times N once).
hoard 0 :- !.
hoard N :- once, M is N - 1, hoard M, once.
"""


def flat(text):
    return " ".join(text.split())


def tags_of(page):
    tags = set()
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, _: tags.add(tag)
    parser.feed(page)
    return tags


class Profile(TestWithFolder):
    GOAL = FACTORIAL.replace("N", "10")

    def test_json_has_the_profile_last_and_it_adds_up(self):
        record = lamprey_json("run", EVALUATOR, "-q", self.GOAL, "--profile", "--stats")
        self.assertEqual(list(record)[-4:], ["profile", "kinds", "sites", "timeline"])
        plain = lamprey_json("compare", EVALUATOR, "-q", self.GOAL)["runs"]
        runs = lamprey_json("compare", EVALUATOR, "-q", self.GOAL, "--profile")["runs"]
        self.assertEqual([run["reducer"] for run in runs], [run["reducer"] for run in plain])
        for run in [*runs, {**record, **record["stats"]}]:
            self.assertEqual(list(run["kinds"]), ["head", "ahead", "deferred", "passing"])
            self.assertEqual(sum(run["kinds"].values()), run["reducer"]["cells"])
            self.assertEqual(sum(site["heap_cells"] for site in run["sites"]), run["heap"]["cells"])
            self.assertEqual(list(run["timeline"][0]), ["inferences", "cells", "in_use"])

    def test_the_report_opens_with_the_clause_and_the_kind(self):
        arguments = ["compare", EVALUATOR, "-q", self.GOAL, "--profile", "--strategy", "combined,implicit",
                     "--annotations", "off"]
        implicit, combined = lamprey_json(*arguments)["runs"]
        lean = {site["place"]: site["reducer_cells"] for site in combined["sites"]}
        worst = max(implicit["sites"], key=lambda site: site["reducer_cells"] - lean[site["place"]])
        line = int(worst["place"].split(":")[-2])
        text = lamprey(*arguments).stdout
        ratio = implicit["reducer"]["cells"] / combined["reducer"]["cells"]
        self.assertRegex(flat(text.split("\n\n")[1]),
                         rf"implicit takes {ratio:.2f} times the cells of combined\. .* of the difference is at "
                         rf"evaluator.mod:{line}, mostly in arguments built ahead\.$")
        self.assertIn(EVALUATOR.read_text().splitlines()[line - 1][:40], text)

    def test_text_fits_80_columns(self):
        for flags in (["-q", self.GOAL], ["-q", FACTORIAL, "--vary", "N=2..16", "--repeat", "2"]):
            lines = lamprey("compare", EVALUATOR, "--profile", *flags).stdout.splitlines()
            self.assertGreater(len(lines), 80)
            self.assertLessEqual(max(map(len, lines)), 80)

    def test_source_text_stays_text(self):
        program = self.program('type main o. main :- X = (x\\ [x]) "<script>|\x1b", X = [_]. % <img>', "<b>.mod")
        page = lamprey("compare", program, "--profile", "--format", "html").stdout
        self.assertIn("% &lt;img&gt;", page)
        self.assertEqual(tags_of(page) & {"script", "img", "b", "svg"}, {"svg"})
        for form in ("text", "markdown"):
            report = lamprey("compare", program, "--profile", "--format", form).stdout
            self.assertIn("script", report)
            self.assertNotIn("\x1b", report)

    def test_the_top_level_shows_it(self):
        done = lamprey("repl", EVALUATOR, input=f":profile on\n{self.GOAL}.\n:compare {self.GOAL}.\n")
        self.assertRegex(done.stderr, r"evaluator.mod:\d+  eval")
        self.assertIn("of the difference is at evaluator.mod:", flat(done.stdout))


class Choosing(unittest.TestCase):
    def test_settings_are_narrowed_and_keep_their_order(self):
        def settings(*flags):
            return [(run["strategy"], run["annotations"]) for run in lamprey_json("compare", LISTS, *flags)["runs"]]
        self.assertEqual(settings("--strategy", "adaptive,implicit", "--annotations", "on"),
                         [("implicit", True), ("adaptive", True)])
        self.assertEqual(settings("--strategy", "eager"), [("eager", False), ("eager", True)])
        done = lamprey("compare", LISTS, "--strategy", "eager,lazy")
        self.assertEqual(done.returncode, 2)
        self.assertIn("unknown strategy 'lazy'; there are implicit", done.stderr)

    def test_text_groups_all_five_by_annotations(self):
        table = lamprey("compare", LISTS).stdout.partition("What head")[2].partition("Nodes by kind")[0]
        self.assertEqual(re.findall(r"annotations \w+|adaptive", table),
                         ["annotations off", "adaptive", "annotations on", "adaptive"])

    def test_a_repeated_time_is_the_median(self):
        for run in lamprey_json("compare", LISTS, "--repeat", "4")["runs"]:
            self.assertEqual(len(run["times"]), 4)
            self.assertAlmostEqual(run["seconds"], statistics.median(run["times"]), places=12)


class Vary(TestWithFolder):
    def setUp(self):
        super().setUp()
        self.loops = self.program(LOOPS)

    def test_a_range_doubles_and_the_exponent_is_fitted(self):
        report = lamprey_json("compare", self.loops, "-q", "square N", "--vary", "N=2..20")
        self.assertEqual((report["agree"], report["query"], report["vary"]["name"]), (True, "square N", "N"))
        points = report["vary"]["points"]
        self.assertEqual([point["value"] for point in points], [2, 4, 8, 16])
        self.assertEqual([run["reducer"] for run in points[2]["runs"]],
                         [run["reducer"] for run in lamprey_json("compare", self.loops, "-q", "square 8")["runs"]])
        self.assertEqual([round(entry["exponent"], 6) for entry in report["vary"]["growth"]], [2] * 10)

    def test_the_exponent_is_that_of_least_squares_or_null(self):
        vary = lamprey_json("compare", EVALUATOR, "-q", FACTORIAL, "--vary", "N=9,0,1,3")["vary"]
        logs = [(math.log(point["value"]), math.log(point["runs"][0]["reducer"]["cells"]))
                for point in vary["points"][1:]]
        self.assertAlmostEqual(vary["growth"][0]["exponent"], statistics.linear_regression(*zip(*logs)).slope)
        vary = lamprey_json("compare", LISTS, "-q", "N > 0", "--vary", "N=1,2")["vary"]
        self.assertEqual({entry["exponent"] for entry in vary["growth"]}, {None})

    def test_only_the_free_variable_is_replaced(self):
        for program in (self.loops, self.program("", "empty.elpi")):
            report = lamprey("compare", program, "-q", 'X = ["N"], Y is 1 - N, (N\\ N) 5 = 5', "--vary", "N=-2",
                             "--format", "csv")
            row = next(csv.DictReader(io.StringIO(report.stdout)))
            self.assertEqual((row["query"], row["status"], row["value"]),
                             ('X = ["N"], Y is 1 - (-2), (N\\ N) 5 = 5', "yes", "-2"))

    def test_a_limit_skips_the_larger_sizes_of_its_setting(self):
        arguments = ["compare", self.loops, "-q", "hoard N", "--vary", "N=10,1000000,2000000", "--max-memory", "1M",
                     "--strategy", "eager", "--annotations", "on"]
        points = lamprey_json(*arguments)["vary"]["points"]
        self.assertEqual([[run["status"] for run in point["runs"]] for point in points], [["yes"], ["error"], []])
        rows = csv.DictReader(io.StringIO(lamprey(*arguments, "--format", "csv").stdout))
        self.assertEqual([row["status"] for row in rows], ["yes", "error", "skipped"])
        done = lamprey(*arguments)
        self.assertEqual(done.returncode, 3)
        self.assertIn("eager stopped at N = 1000000", done.stdout)

    def test_bad_sizes_are_refused(self):
        for sizes, message in [("M=1,2", "<query>:1:1: error: the goal has no free variable 'M'"),
                               ("N=8..4", "is empty"), ("N=", "gives 0 sizes"), ("N=0..8", "'0' is not"),
                               ("N=1..1000000000000", "gives 40 sizes"), ("N=1,x", "'x' is not"), ("1,2", "not like"),
                               ("N=1.." + "9" * 30, "is not a whole number")]:
            done = lamprey("compare", self.loops, "-q", "square N", "--vary", sizes)
            self.assertEqual((done.returncode, done.stdout), (2, ""), sizes)
            self.assertIn(message, done.stderr)

    def test_it_shows_progress_and_reports_at_ctrl_c(self):
        terminal = Terminal("compare", self.loops, "-q", "times N (not (not once))", "--vary", f"N=3,{10 ** 15}")
        terminal.expect(f"[11/20] N = {10 ** 15}: implicit")
        terminal.send("\x03")
        self.assertRegex(terminal.expect("interrupted"), r"\n +3( +\d+){5}")
        self.assertEqual(terminal.wait(), -signal.SIGINT)


class Terms(TestWithFolder):
    TERMS = f"(\\x. f x x) a\n{OMEGA}\nf (\\x)\nλx. (\\y. g y) x\n"

    def test_each_term_has_a_line_whatever_happens_to_the_others(self):
        arguments = ["reduce", "--file", "-", "--max-memory", "1M", "--notation", "lambda"]
        done = lamprey(*arguments, input=self.TERMS)
        self.assertEqual(done.stdout.splitlines(),
                         ["f a a", "-- <stdin>:2:1: no result", "-- <stdin>:3:1: no result", "λx1. g x1"])
        self.assertRegex(done.stderr, r"(?s)<stdin>:2:1: error: the memory limit.*<stdin>:3:4: error: expected")
        self.assertEqual(done.returncode, 3)
        records = map(json.loads, lamprey(*arguments, "--format", "json", input=self.TERMS).stdout.splitlines())
        self.assertEqual([(record["place"], record.get("normal_form")) for record in records],
                         [("<stdin>:1:1", "f a a"), ("<stdin>:2:1", None), ("<stdin>:3:4", None),
                          ("<stdin>:4:1", "λx1. g x1")])

    def test_compare_adds_up_the_terms_that_all_settings_finish(self):
        path = self.program(self.TERMS, "terms.LAM")
        report = lamprey_json("compare", path, "--max-memory", "1M", "--profile")
        self.assertEqual((report["agree"], report["terms"]), (True, 2))
        self.assertEqual([term["query"] for term in report["left_out"]], [f"{path}:2:1", f"{path}:3:1"])
        singles = [lamprey_json("compare", "--term", term)["runs"] for term in self.TERMS.splitlines()[::3]]
        for run, *parts in zip(report["runs"], *singles, strict=True):
            self.assertEqual(run["reducer"]["cells"], sum(part["reducer"]["cells"] for part in parts))
            self.assertEqual(sum(site["reducer_cells"] for site in run["sites"]), sum(run["kinds"].values()))
        done = lamprey("compare", path, "--max-memory", "1M")
        self.assertEqual(done.returncode, 3)
        self.assertIn("The sums leave out 2 terms", done.stdout)

    def test_steps_have_their_cells(self):
        record = lamprey_json("reduce", r"(\x. f x x) a", "--steps", "--strategy", "implicit")
        self.assertEqual(list(record["steps"][0]), ["rule", "redex", "result", "cells"])
        self.assertEqual(sum(step["cells"] for step in record["steps"]), record["stats"]["reducer"]["cells"])

    def test_bad_usage(self):
        empty = self.program("-- nothing", "empty.lam")
        for arguments in (["reduce"], ["reduce", "a", "--file", empty], ["reduce", "--file", self.folder / "none"],
                          ["compare", empty], ["compare", LISTS, "--term", "a"], ["compare", "--term", "("],
                          ["compare", "--term", "a", "-q", "true"], ["compare", self.program("(", "bad.lam")]):
            done = lamprey(*arguments)
            self.assertEqual((done.returncode, done.stdout), (2, ""), arguments)
            self.assertIn("error:", done.stderr)


if __name__ == "__main__":
    unittest.main()
