"""`compare`, `study`, and the answers of the workloads."""
import csv
import io
import signal
import unittest
from xml.etree import ElementTree

from common import LISTS, ROOT, SANITIZED, Terminal, TestWithFolder, lamprey, lamprey_json

SUMMARIES = {
    "compiler": "programs 11, syntax nodes 2153, instructions 1400, output checksum 799009",
    "typeinf": "typed 1125, refused 750, symbols in schemes 14016",
    "hilbert": "solved 36, left flexible 20, unsolvable 34, sum of solutions 630",
    "funtrans": "rounds 2, sum of results 228",
    "ski": "compositions 500, head normal forms 432, binders 960, steps 11263",
    "church": "by digits 20000, square 19881, distributed product 19951",
}
CONDITIONS = ["normal-binding", "read-atoms", "huet-only"]
HOSTILE = '-1 < 0, print "<script>|*x*|\\033[2J"'


class Workloads(unittest.TestCase):
    def test_each_gives_its_summary(self):
        for name, summary in SUMMARIES.items():
            self.assertEqual(lamprey("run", ROOT / f"programs/{name}.mod").stdout, f"{name}: {summary}\nyes\n")

    @unittest.skipIf(SANITIZED, "a sanitizer makes the verifier take many minutes")
    def test_each_passes_under_collector_stress(self):
        for name in SUMMARIES:
            report = lamprey_json("compare", ROOT / f"programs/{name}.mod", "-q", "run 1", "--gc-stress")
            self.assertTrue(report["agree"], name)
            self.assertEqual({run["status"] for run in report["runs"]}, {"yes"}, name)

    def test_examples_and_benchmarks_succeed(self):
        for path in [*ROOT.glob("programs/examples/*.mod"), *ROOT.glob("programs/examples/*.elpi"),
                     *ROOT.glob("programs/bench/*.mod"), *ROOT.glob("programs/bench/elpi/*")]:
            self.assertEqual(lamprey("check", path).stderr, "")
            if "main" in path.read_text():
                self.assertEqual(lamprey("run", path).returncode, 0, path)


class Study(TestWithFolder):
    @unittest.skipIf(SANITIZED, "a sanitizer makes the whole study take many minutes; the tests below run parts of it")
    def test_all_settings_agree_from_any_folder(self):
        study = lamprey_json("study", cwd=self.folder)
        self.assertEqual([workload["name"] for workload in study["workloads"]], list(SUMMARIES))
        for result in study["workloads"] + study["term_size"]:
            self.assertTrue(result["agree"])
            self.assertEqual([run["conditions"] for run in result["runs"]], [[]] * 10)
            self.assertEqual([run["conditions"] for run in result["thesis_runs"]],
                             [CONDITIONS] * 10 if "thesis" in result else [])
            for run in result["runs"] + result["thesis_runs"] + result.get("condition_runs", []):
                self.assertEqual(run["status"], "yes")
                self.assert_nodes_fill_their_cells(run)
        for workload in study["workloads"]:
            self.assertEqual([run["conditions"] for run in workload["condition_runs"][::3]], [[c] for c in CONDITIONS])
            cells = {(run["strategy"], len(run["conditions"])): run["reducer"]["cells"]
                     for run in workload["runs"] + workload["thesis_runs"] if not run["annotations"]}
            self.assertEqual(len(workload["kinds"]), 8)
            for run in workload["kinds"]:
                self.assertEqual(sum(run["kinds"].values()), cells[run["strategy"], len(run["conditions"])])
        self.assertIn(study["explanation"]["verdict"],
                      " ".join((ROOT / "docs/study.md").read_text().replace("`", "").split()))
        for size, wanted in zip(study["term_size"], [31, 49, 103, 202, 500, 1000, 2000], strict=True):
            self.assertAlmostEqual(size["nodes"], wanted, delta=2)
        self.assertEqual([type(claim["held"]) for claim in study["claims"]], [bool] * 5)
        self.assertIn(study["verdict"], " ".join((ROOT / "README.md").read_text().replace("`", "").split()))

    def assert_nodes_fill_their_cells(self, run):
        """Cells are how far the heap's top moved, and nodes are counted one by one."""
        meter, kinds = run["reducer"], run["reducer"]["by_kind"]
        self.assertGreaterEqual(meter["cells"], 2 * meter["nodes"] + kinds["suspension"])
        self.assertLessEqual(meter["cells"], run["heap"]["cells"])
        uses_scratch = run["strategy"] in ("implicit", "eager", "adaptive")
        self.assertEqual(meter["scratch_cells"] > 0, uses_scratch)
        if run["strategy"] != "adaptive":
            self.assertEqual(kinds["suspension"] + kinds["environment"] == 0, uses_scratch)
        if uses_scratch and not run["annotations"]:
            self.assertGreaterEqual(meter["scratch_cells"], 3 * meter["beta_steps"])

    def test_counts_repeat_and_grow_with_the_scale(self):
        def counts(*flags):
            workload = lamprey_json("study", "funtrans", *flags)["workloads"][0]
            return [run["reducer"]["cells"] for run in workload["runs"] + workload["thesis_runs"]]
        first = counts()
        self.assertEqual(counts("--max-memory", "4M"), first)
        self.assertTrue(all(large > small for large, small in zip(counts("--scale", "2"), first)))

    def test_the_first_screen_has_the_verdict_and_the_measured_ratios(self):
        nodes = {run["strategy"]: run["reducer"]["term_nodes"]
                 for run in lamprey_json("study", "hilbert")["workloads"][0]["thesis_runs"] if not run["annotations"]}
        lines = lamprey("study", "hilbert", "--stats").stdout.splitlines()
        self.assertIn("too partial to test any claim", lines[3])
        ratio = nodes["implicit"] / nodes["combined"]
        self.assertRegex("\n".join(lines[:24]), rf"hilbert +implicit .*●.* {ratio:.2f} ")
        self.assertEqual(sum(line.startswith("not tested") for line in lines), 9)
        self.assertLessEqual(max(map(len, lines)), 80)

    def test_the_extension_of_the_file_chooses_the_format(self):
        def written(name, *flags):
            self.assertEqual(lamprey("study", "hilbert", "-o", self.folder / name, *flags).stdout, "")
            return (self.folder / name).read_text()
        page = written("study.html")
        self.assertLess(page.index("<svg"), page.index("<details>"))
        self.assertEqual(page.count("<details>"), page.count("</details>"))
        self.assertNotRegex(page, "src=|href=|<script|<details open")
        self.assertTrue(ElementTree.fromstring(written("study.SVG")).tag.endswith("svg"))
        self.assertIn("| **hilbert** |", written("study.md"))
        rows = list(csv.DictReader(io.StringIO(written("study.html", "--format", "csv"))))
        self.assertEqual([(row["experiment"], row["agree"]) for row in rows],
                         [("heap", "true")] * 8 + [("thesis_heap", "true")] * 8 + [("condition", "true")] * 9
                         + [("heap", "true")] * 2 + [("thesis_heap", "true")] * 2
                         + [("kinds", "true")] * 5 + [("thesis_kinds", "true")] * 3)
        self.assertEqual([row["strategy"] == "adaptive" for row in rows[:29]], [False] * 25 + [True] * 4)


class Compare(TestWithFolder):
    def test_it_opens_with_the_leanest_setting_and_the_answer(self):
        arguments = ["compare", ROOT / "programs/ski.mod", "-q", "run 20, X = 7"]
        leanest = min(lamprey_json(*arguments)["runs"], key=lambda run: run["reducer"]["cells"])
        opening = " ".join(lamprey(*arguments).stdout.partition("What head")[0].split())
        cells = leanest["reducer"]["cells"]
        self.assertIn(f"Leanest: {leanest['strategy']} with annotations on, {cells:,} cells", opening)
        self.assertRegex(opening, r"timed once.* ski: compositions 20.* X = 7")
        self.assertIn("reduces nothing", lamprey("compare", LISTS, "-q", "append [] [] X").stdout)

    def test_either_of_two_variables_may_stand_for_the_other(self):
        program = self.program("kind i type. type f i -> i.")
        aliased = "(X : i) = X, (Y : i) = Y, f X = (x\\ f x) Y"
        for goal in [aliased, aliased + ', S = "X Y"']:
            printed = {lamprey("run", program, "-q", goal, "--strategy", name, "--annotations", annotations).stdout
                       for name in ("implicit", "explicit", "combined") for annotations in ("on", "off")}
            self.assertEqual(len(printed), 2)
            self.assertTrue(lamprey_json("compare", program, "-q", goal)["agree"])

    def test_the_rows_of_adaptive_come_last(self):
        runs = lamprey_json("compare", LISTS, "-q", "true")["runs"]
        first = [(name, on) for on in (False, True) for name in ("implicit", "explicit", "combined", "eager")]
        self.assertEqual([(run["strategy"], run["annotations"]) for run in runs],
                         [*first, ("adaptive", False), ("adaptive", True)])

    def test_it_shows_progress_and_keeps_its_rows_at_ctrl_c(self):
        # The first run leaves a second line in the file, at which the next one never ends.
        program = self.program("""type spin o. spin :- spin.
            type again o. again :- open_in "seen" S, input_line S _, not (eof S), !, spin.
            again :- open_append "seen" S, output S "run\\n", close_out S.""")
        self.program("start\n", "seen")
        terminal = Terminal("compare", program, "-q", "again", cwd=self.folder)
        terminal.expect("[2/10] explicit, annotations off")
        terminal.send("\x03")
        self.assertRegex(terminal.expect("stopped: interrupted"), r"implicit +0 ")
        self.assertEqual(terminal.wait(), -signal.SIGINT)

    def test_a_limit_ends_only_its_own_row(self):
        done = lamprey("compare", ROOT / "programs/church.mod", "-q", "run 20000", "--max-memory", "1M")
        self.assertEqual(done.returncode, 3)
        self.assertRegex(done.stdout, r"explicit +stopped: the memory limit")

    def test_every_run_reads_the_same_input(self):
        report = lamprey_json("compare", LISTS, "-q", "read (X : int), lookahead std_in _", input="1. 2.")
        self.assertTrue(report["agree"])
        self.assertEqual({run["status"] for run in report["runs"]}, {"yes"})

    def test_text_stays_text(self):
        def report(form):
            return lamprey("compare", LISTS, f"--query={HOSTILE} % \x1b[2J", "--format", form).stdout
        self.assertIn("&lt;script&gt;", report("html"))
        self.assertIn("&lt;script&gt;\\|\\*x\\*", report("markdown"))
        self.assertEqual(next(csv.DictReader(io.StringIO(report("csv"))))["query"], f"'{HOSTILE} % ?[2J")
        self.assertNotIn("\x1b", report("text"))

    def test_a_refused_goal_leaves_the_report_file_alone(self):
        kept = self.program("precious", "report.txt")
        self.assertEqual(lamprey("compare", LISTS, "-q", "oops", "-o", kept).returncode, 2)
        self.assertEqual(kept.read_text(), "precious")


if __name__ == "__main__":
    unittest.main()
