"""Apache Spark in local mode, on loopback. child-engines.ts describes the protocol."""

import json
import os
import sys
import tempfile

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
os.environ["PYSPARK_PYTHON"] = sys.executable

# The JVM would inherit the pipe that carries the replies.
replies = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)

from pyspark.sql import SparkSession


def reply(message):
    print(json.dumps(message, default=str), file=replies, flush=True)


setup = json.loads(sys.argv[1])
with tempfile.TemporaryDirectory() as warehouse:
    settings = {
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.memory": "4g",
        "spark.log.level": "ERROR",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.sql.warehouse.dir": warehouse,
        # The default, 200, is for a cluster, and would slow Spark down here.
        "spark.sql.shuffle.partitions": 2 * setup["threads"],
    }
    spark = SparkSession.builder.master(f"local[{setup['threads']}]").config(map=settings).getOrCreate()
    for name in setup["tables"]:
        table = spark.read.parquet(os.path.join(setup["folder"], f"{name}.parquet"))
        table.createTempView(name)
        if setup["cached"]:
            table.cache().count()
    reply({})

    rows = []
    for line in sys.stdin:
        sql = json.loads(line).get("sql")
        if sql is not None:
            rows = spark.sql(sql).collect()
        reply({} if sql else {"rows": rows})
    spark.stop()
