"""pyspark on a Spark Connect server. Each line of JSON is answered with one: a query's rows are fetched with `{}`."""

import json
import sys

from pyspark.sql import SparkSession
from pyspark.sql.functions import udf

setup = json.loads(sys.argv[1])
spark = SparkSession.builder.remote(setup["address"]).getOrCreate()
for name in setup["tables"]:
    spark.read.parquet(f"{setup['folder']}/{name}.parquet").createTempView(name)


def remainder_is(divisor, remainder):
    return udf(lambda n: n % divisor == remainder, "boolean")


spark.udf.register("first_test", remainder_is(2, 0))
spark.udf.register("second_test", remainder_is(3, 1))
spark.udf.register("third_test", remainder_is(5, 2))
print("{}", flush=True)

rows = []
for line in sys.stdin:
    sql = json.loads(line).get("sql")
    if sql is not None:
        rows = spark.sql(sql).collect()
    print(json.dumps({} if sql else {"rows": rows}, default=str), flush=True)
