"""Each program of programs/growth needs linear work, as far as the meter can show it."""
import re
import unittest

from common import ROOT, TestWithFolder, lamprey_json


class Growth(TestWithFolder):
    def counts(self, source, size):
        """`% repeat: TEXT` stands for the text once for each {i} from 1 to the size."""
        text = source.read_text()
        for pattern in re.findall(r"^% repeat: (.*)$", text, re.M):
            text += "".join(pattern.replace("{i}", str(i)) + "\n" for i in range(1, size + 1))
        program = self.program(text, source.name)
        report = lamprey_json("run", program, "-q", f"run {size}", "--stats", "--max-memory", "64M")
        self.assertEqual(report["status"], "yes", source.stem)
        counted = report["stats"]
        return counted["inferences"], counted["reducer"]["nodes"], counted["heap"]["cells"]

    def test_ten_times_the_size_takes_ten_times_the_work(self):
        sources = sorted(ROOT.glob("programs/growth/*"))
        self.assertGreater(len(sources), 20)
        for source in sources:
            size = int(re.search(r"^% size: (\d+)$", source.read_text(), re.M)[1])
            for small, large in zip(self.counts(source, size // 2), self.counts(source, 5 * size)):
                self.assertLessEqual(large, 13 * small, source.stem)

    def test_strings_are_collected_on_the_way_back_from_a_recursion(self):
        program = self.program("""type show int -> string -> o.
                                  show 0 "" :- !.
                                  show N S :- M is N - 1, show M T, S is "0123456789" ^ T.""", "show.mod")
        # Together the strings take 125 MB.
        report = lamprey_json("run", program, "-q", "show 5000 _S, N is size _S", "--max-memory", "16M")
        self.assertEqual(report["answers"][0]["bindings"], {"N": "50000"})

    def test_sorting_and_maps_take_n_log_n(self):
        for work in ["msort _L _", "reverse _L _R, sort _R _", "empty_map _E, fold (k\\ insert k k) _L _E _"]:
            small, large = (lamprey_json("run", "/dev/null", "-q", f"findall (between 1 {size}) _L, {work}",
                                         "--stats")["stats"]["inferences"] for size in (500, 5000))
            self.assertTrue(10 * small < large < 15 * small, (work, small, large))


if __name__ == "__main__":
    unittest.main()
