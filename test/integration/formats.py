"""Has Spark and pyarrow read files and write them. One JSON request on stdin, one JSON answer on stdout."""

import glob
import json
import sys

import pyarrow as pa
from pyspark.sql import SparkSession

request = json.load(sys.stdin)
spark = SparkSession.builder.remote(request["url"]).create()
spark.conf.set("spark.sql.session.timeZone", request["timeZone"])


def copy_arrow(case):
    """Spark has no Arrow format, so pyarrow reads ours and writes it again."""
    is_stream = case["options"].get("stream") == "true"
    reader = (pa.ipc.open_stream if is_stream else pa.ipc.open_file)(glob.glob(case["ours"] + "/part-*")[0])
    table = reader.read_all()
    table.validate(full=True)
    codec = case["options"]["compression"]
    options = pa.ipc.IpcWriteOptions(compression=None if codec == "none" else codec)
    with (pa.ipc.new_stream if is_stream else pa.ipc.new_file)(case["theirs"], table.schema, options=options) as out:
        out.write_table(table, max_chunksize=1000)
    return {}


def exchange(case):
    reader = spark.read.format(case["format"]).options(**case["options"])
    expected = spark.sql(case["sql"])
    ours = (reader.schema(expected.schema) if case["needsSchema"] else reader).load(case["ours"])
    expected.write.format(case["format"]).options(**case["options"]).save(case["theirs"])
    texts = lambda frame: sorted(frame.selectExpr(*case["texts"]).toArrow().to_pylist(), key=str)
    differences = [pair for pair in zip(texts(ours), texts(expected), strict=True) if pair[0] != pair[1]]
    return {"types": ours.schema.simpleString(), "differences": differences[:2]}


def answer(case):
    try:
        return copy_arrow(case) if case["format"] == "arrow" else exchange(case)
    except Exception as error:
        return {"error": str(error)[:600]}


json.dump([answer(case) for case in request["cases"]], sys.stdout)
