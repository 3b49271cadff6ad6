"""Usage: peer.py sklearn-lda|sklearn-nmf|gensim|tomotopy[:SWEEPS] TEXT K

Fits tokenized text with another program, and prints its topics as tts reads them.
tomotopy is a Gibbs sampler, which makes 1000 sweeps unless told otherwise.
"""
import gzip
import os
import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

# The words, and for each topic a weight for each word.
Fit = tuple[Sequence[str], Sequence[Sequence[float]]]


def read_documents(path: str) -> list[str]:
    data = Path(path).read_bytes()
    if data.startswith(b"\x1f\x8b"):
        data = gzip.decompress(data)
    return data.decode().removesuffix("\n").split("\n")


def fit_sklearn(model: Any, documents: list[str]) -> Fit:
    from sklearn.feature_extraction.text import CountVectorizer

    counter = CountVectorizer(analyzer=str.split)
    model.fit(counter.fit_transform(documents))
    return counter.get_feature_names_out(), model.components_


def sklearn_lda(documents: list[str], k: int) -> Fit:
    from sklearn.decomposition import LatentDirichletAllocation

    model = LatentDirichletAllocation(k, max_iter=30, n_jobs=-1, random_state=0)
    return fit_sklearn(model, documents)


def sklearn_nmf(documents: list[str], k: int) -> Fit:
    from sklearn.decomposition import NMF

    model = NMF(k, beta_loss="kullback-leibler", solver="mu", init="nndsvda", random_state=0)
    return fit_sklearn(model, documents)


def gensim_lda(documents: list[str], k: int) -> Fit:
    from gensim.corpora import Dictionary
    from gensim.models import LdaMulticore

    words = Dictionary(document.split() for document in documents)
    corpus = [words.doc2bow(document.split()) for document in documents]
    model = LdaMulticore(corpus, k, words, workers=os.cpu_count(), passes=10, random_state=0)
    return [words[j] for j in range(len(words))], model.get_topics()


def tomotopy_lda(documents: list[str], k: int, sweeps: int = 1000) -> Fit:
    import tomotopy

    model = tomotopy.LDAModel(k=k, seed=0)
    for document in filter(str.split, documents):
        model.add_doc(document.split())
    model.train(sweeps)
    return list(model.used_vocabs), [model.get_topic_word_dist(topic) for topic in range(k)]


PEERS: dict[str, Callable[[list[str], int], Fit]] = {
    "sklearn-lda": sklearn_lda,
    "sklearn-nmf": sklearn_nmf,
    "gensim": gensim_lda,
    "tomotopy": tomotopy_lda,
}


def main() -> None:
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    name, _, sweeps = sys.argv[1].partition(":")
    fit = PEERS.get(sys.argv[1])
    if name == "tomotopy" and sweeps.isdecimal():
        fit = partial(tomotopy_lda, sweeps=int(sweeps))
    if fit is None:
        sys.exit(__doc__)
    import numpy

    words, weights = fit(read_documents(sys.argv[2]), int(sys.argv[3]))
    topics = numpy.array(weights, float).T
    row_format = "%s" + "\t%.6g" * len(weights) + "\n"
    lines = ["word" + "".join(f"\ttopic{k + 1}" for k in range(len(weights))) + "\n"]
    for word, row in zip(words, (topics / topics.sum(0)).tolist()):
        lines.append(row_format % (word.replace("\\", "\\\\"), *row))
    sys.stdout.buffer.write("".join(lines).encode())


if __name__ == "__main__":
    main()
