"""`compare`, `study`, and the answers of the workloads."""
import csv
import io
import unittest
from xml.etree import ElementTree

from common import LISTS, ROOT, TestWithFolder, lamprey, lamprey_json

SUMMARIES = {
    "compiler": "programs 11, syntax nodes 2153, instructions 1400, output checksum 799009",
    "typeinf": "typed 1125, refused 750, symbols in schemes 14016",
    "hilbert": "solved 36, left flexible 20, unsolvable 34, sum of solutions 630",
    "funtrans": "rounds 2, sum of results 228",
    "ski": "compositions 500, head normal forms 432, binders 960, steps 11263",
    "church": "by digits 20000, square 19881, distributed product 19951",
}
HOSTILE = '-1 < 0, print "<script>|*x*|\\033[2J"'


class Workloads(unittest.TestCase):
    def test_each_gives_its_summary(self):
        for name, summary in SUMMARIES.items():
            self.assertEqual(lamprey("run", ROOT / f"programs/{name}.mod").stdout, f"{name}: {summary}\nyes\n")

    def test_each_passes_under_collector_stress(self):
        for name in SUMMARIES:
            report = lamprey_json("compare", ROOT / f"programs/{name}.mod", "-q", "run 1", "--gc-stress")
            self.assertTrue(report["agree"], name)
            self.assertEqual({run["status"] for run in report["runs"]}, {"yes"}, name)

    def test_examples_and_benchmarks_succeed(self):
        for path in [*ROOT.glob("programs/examples/*.mod"), *ROOT.glob("programs/bench/*.mod")]:
            self.assertEqual(lamprey("check", path).stderr, "")
            if "main" in path.read_text():
                self.assertEqual(lamprey("run", path).returncode, 0, path)


class Study(TestWithFolder):
    def test_all_settings_agree_from_any_folder(self):
        study = lamprey_json("study", cwd=self.folder)
        self.assertEqual([workload["name"] for workload in study["workloads"]], list(SUMMARIES))
        for result in study["workloads"] + study["term_size"]:
            self.assertTrue(result["agree"])
            self.assertEqual({run["status"] for run in result["runs"]}, {"yes"})
            for run in result["runs"]:
                kinds = run["reducer"]["by_kind"]
                self.assertEqual(sum(kinds.values()), run["reducer"]["nodes"])
                if run["strategy"] in ("implicit", "eager"):
                    self.assertEqual(kinds["suspension"] + kinds["environment"], 0)
        for size, wanted in zip(study["term_size"], [31, 49, 103, 202, 500, 1000, 2000], strict=True):
            self.assertAlmostEqual(size["nodes"], wanted, delta=2)
        self.assertEqual([type(claim["held"]) for claim in study["claims"]], [bool] * 5)

    def test_counts_repeat_and_grow_with_the_scale(self):
        def counts(*flags):
            return [run["reducer"]["cells"] for run in lamprey_json("study", "ski", *flags)["workloads"][0]["runs"]]
        first = counts()
        self.assertEqual(counts("--max-memory", "48M"), first)
        self.assertTrue(all(large > small for large, small in zip(counts("--scale", "2"), first)))

    def test_formats(self):
        page = self.folder / "study.html"
        self.assertEqual(lamprey("study", "ski", "--format", "html", "-o", page).stdout, "")
        self.assertIn("<svg", page.read_text())
        self.assertNotRegex(page.read_text(), "src=|href=|<script")
        self.assertTrue(ElementTree.fromstring(lamprey("study", "ski", "--format", "svg").stdout).tag.endswith("svg"))
        self.assertIn("| ski | implicit | 98,319 |", lamprey("study", "ski", "--format", "markdown").stdout)
        rows = csv.DictReader(io.StringIO(lamprey("study", "ski", "--format", "csv").stdout))
        self.assertEqual({(row["workload"], row["agree"]) for row in rows}, {("ski", "true")})


class Compare(TestWithFolder):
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
