"""Uses a server on the given port through PyHive, and prints what it saw as JSON."""
import json
import sys

from pyhive import hive

address = {"host": "127.0.0.1", "port": int(sys.argv[1]), "username": "ann"}
password, statements = sys.argv[2], json.loads(sys.argv[3])
seen = {}


def failure(action):
    try:
        action()
    except Exception as error:
        return str(error)


cursor = hive.connect(**address, auth="CUSTOM", password=password).cursor()
for statement in statements:
    cursor.execute(statement)
seen["types"] = [column[1] for column in cursor.description]
seen["rows"] = [[repr(value) for value in row] for row in cursor.fetchall()]

cursor.execute("SHOW TABLES")
seen["tables"] = [row[1] for row in cursor.fetchall()]
cursor.execute("SHOW COLUMNS IN everything")
seen["columns"] = [row[0] for row in cursor.fetchall()]

cursor.arraysize = 7000
cursor.execute("SELECT nullif(id, 9) FROM range(%d)", [20000])
seen["paged"] = [row[0] for row in cursor.fetchall()] == [None if n == 9 else n for n in range(20000)]

cursor.execute("SELECT count(*) FROM range(1000000000000000) WHERE id % 7 = 1", async_=True)
seen["states"] = [cursor.poll().operationState]
cursor.cancel()
while (state := cursor.poll().operationState) == seen["states"][0]:
    pass
seen["states"].append(state)

seen["mistake"] = failure(lambda: cursor.execute("SELECT * FROM nowhere"))
seen["wrongPassword"] = failure(lambda: hive.connect(**address, auth="CUSTOM", password="guess"))
seen["noPassword"] = failure(lambda: hive.connect(**address, auth="NOSASL"))
print(json.dumps(seen))
