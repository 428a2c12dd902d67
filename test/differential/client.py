"""Asks Spark for the answers to queries: one JSON request a line on stdin, one JSON answer a line on stdout."""

import json
import logging
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

url, setup = sys.argv[1], json.loads(sys.argv[2])
logging.disable(logging.CRITICAL)
output_lock = threading.Lock()


def open_session(ansi):
    session = SparkSession.builder.remote(url).create()
    for key, value in setup["settings"].items():
        session.conf.set(key, value)
    for name, query in setup["views"].items():
        session.sql(query).createTempView(name)
    session.conf.set("spark.sql.ansi.enabled", ansi)
    return session


sessions = {ansi: open_session(ansi) for ansi in (True, False)}


def decoded(column):
    """Spark's strings may hold bytes that are not UTF-8."""
    return [None if text is None else text.decode(errors="replace") for text in column.cast("binary").to_pylist()]


def answer(request):
    frame = sessions[request["ansi"]].sql(request["sql"])
    fields = frame.schema.fields
    types = [field.dataType.simpleString() for field in fields]
    names = [f"c{i}" for i in range(len(fields))]
    texts = [f"hex({name})" if kind == "binary" else f"string({name})" for name, kind in zip(names, types)]
    columns = [decoded(column) for column in frame.toDF(*names).selectExpr(*texts).toArrow().columns]
    return {"names": [field.name for field in fields], "types": types, "rows": list(zip(*columns))}


def serve(request):
    try:
        result = answer(request)
    except PySparkException as error:
        result = {"error": error.getCondition() or "UNCLASSIFIED", "message": str(error).split("\n")[0][:300]}
    except Exception as error:
        result = {"error": "CLIENT_FAILURE", "message": repr(error)[:300]}
    with output_lock:
        print(json.dumps({"id": request["id"], "answer": result}), flush=True)


with ThreadPoolExecutor(setup["inFlight"]) as pool:
    for line in sys.stdin:
        pool.submit(serve, json.loads(line))
