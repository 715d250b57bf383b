"""Runs the example notebook, and goes on from there with other models of scikit-learn and ONNX."""

import json
import shlex
import shutil
import sys
import unittest
import warnings
from pathlib import Path

import matplotlib
import myolake
import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper
from onnx.reference import ReferenceEvaluator
from skl2onnx import to_onnx
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC

book = {}


def setUpModule():
    matplotlib.use("agg")
    warnings.simplefilter("ignore", myolake.MyolakeWarning)
    for cell in json.loads((Path(__file__).parents[2] / "examples/study.ipynb").read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), book)


def tearDownModule():
    book["lake"].close()
    shutil.rmtree(book["folder"])


def graph(nodes, constants=(), shape=(None, 16), more=()):
    inputs = [helper.make_tensor_value_info(name, TensorProto.FLOAT, shape) for name in ["X", *more]]
    whole = helper.make_graph(nodes, "test", inputs, [onnx.ValueInfoProto(name="Y")], constants)
    return helper.make_model(whole, ir_version=8, opset_imports=[helper.make_opsetid("", 13), helper.make_opsetid("com.microsoft", 1)])


def imported(model, name, *flags):
    (book["folder"] / "model.onnx").write_bytes(model.SerializeToString())
    book["lake"].command("model", "import", book["folder"] / "model.onnx", "--name", name, "--dataset", "example", *flags)


def predicted(name):
    """The index of the class that predict gives each window of the dataset."""
    book["lake"].command("predict", name, "--where", "session != 'live'")
    query = """select raw_class from predictions join dataset_windows using (study, subject, session, recording, first_sample)
        where dataset = 'example' and split != 'overlap' and name = ? and source = 'predict' order by session, first_sample"""
    return [book["data"].classes.index(label) for label in book["lake"].sql(query, [name])["raw_class"].to_pylist()]


class Models(unittest.TestCase):
    def test_live_classes_are_those_of_scikit_learn(self):
        X = np.float32([window["features"]["mav"] + window["features"]["wl"] for window in book["answered"]])
        given = [window["predictions"][0]["raw_class"] for window in book["answered"]]
        self.assertEqual(given, [book["data"].classes[k] for k in book["forest"].predict(X)])
        self.assertEqual(len(book["axes"].lines), len(book["data"].classes))

    def test_stored_classes_are_too(self):
        data = book["data"]
        np.testing.assert_array_equal(predicted("forest"), book["forest"].predict(data.X))
        for name, kind in ("logistic", LogisticRegression()), ("kernel", SVC()):
            model = make_pipeline(StandardScaler(), kind).fit(data.X[data.train], data.y[data.train])
            imported(to_onnx(model, data.X[:1]), name)
            np.testing.assert_array_equal(predicted(name), model.predict(data.X))

    def test_an_export_gives_its_classes_in_another_runtime(self):
        book["lake"].command("train", "example", "--name", "linear")
        book["lake"].command("model", "export", "linear", "--out", book["folder"] / "linear.onnx")
        model = onnx.load(book["folder"] / "linear.onnx")
        onnx.checker.check_model(model, full_check=True)
        np.testing.assert_array_equal(ReferenceEvaluator(model).run(None, {"X": book["data"].X})[0], predicted("linear"))

    def test_a_convolution_reads_a_history(self):
        classes = len(book["data"].classes)
        weights = np.float32(np.random.default_rng(1).normal(size=(classes, 3, 16)))
        nodes = [helper.make_node("Conv", ["X", "W"], ["Y"])]
        imported(graph(nodes, [numpy_helper.from_array(weights, "W")], (None, 3, 16)), "conv", "--history", "1,2")
        book["lake"].command(
            "dataset", "create", "past", "--study", "simulated", "--features", "mav,wl", "--history", "1-2", "--where", "session != 'live'"
        )
        X = book["lake"].dataset("past").X
        np.testing.assert_array_equal(predicted("conv"), np.argmax(X @ weights.reshape(classes, -1).T, axis=1))

    def test_a_faulty_file_is_refused_with_its_cause(self):
        same = [helper.make_node("Identity", ["X"], ["Y"])]
        outside = numpy_helper.from_array(np.ones(16, np.float32), "W")
        onnx.external_data_helper.set_external_data(outside, "weights.bin")
        far = helper.make_node("Constant", [], ["Y"], value=numpy_helper.from_array(np.array([99])))
        for model, cause in [
            (graph(same, shape=(None, 15)), r"shape \[N, 15\], and a window of the dataset has 16 values"),
            (graph(same, more=["Z"]), "must have one"),
            (graph(same), "first output has 16 values"),
            (graph([far]), "gives the class 99"),
            (graph([helper.make_node("Wave", ["X"], ["Y"])]), "Wave"),
            (graph([helper.make_node("Gelu", ["X"], ["Y"], domain="com.microsoft")]), "com.microsoft.Gelu is unknown"),
            (graph([helper.make_node("Constant", [], ["Y"], value=outside)]), "kept in another file"),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(myolake.MyolakeError, "Cannot import .*" + cause):
                imported(model, "faulty")
        self.assertEqual(len(book["lake"].sql("from models where name = 'faulty'")), 0)

    def test_the_manuals_trainer_beats_a_model_that_guesses(self):
        lake, folder = book["lake"], book["folder"]
        script = (
            (Path(__file__).parents[2] / "docs/own-models.md").read_text().split("## Retraining")[1].split("```python")[1].split("```")[0]
        )
        (folder / "train.py").write_text(script)
        lake.command(
            "dataset",
            "create",
            "first",
            "--study",
            "simulated",
            "--features",
            "mav,wl",
            "--where",
            "session = 'day1' or facts['checked'] = 'yes'",
        )
        (folder / "guess.onnx").write_bytes(
            graph([helper.make_node("Constant", [], ["Y"], value=numpy_helper.from_array(np.array([0])))]).SerializeToString()
        )
        lake.command("model", "import", folder / "guess.onnx", "--name", "guess", "--dataset", "first", "--promote")
        (folder / "checked.csv").write_text("subject,session,checked\ns1,day2,yes\n")
        lake.command("annotate", folder / "checked.csv", "--study", "simulated")
        self.assertIn("it needs --with", lake.command("retrain", "guess"))
        self.assertIn("promoted", lake.command("retrain", "guess", "--with", shlex.join([sys.executable, str(folder / "train.py")])))
