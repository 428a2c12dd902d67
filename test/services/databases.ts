import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { databaseServer, HOST, LOGIN } from "./database-server.js";

const { user, password } = LOGIN;
const PORTS = { postgres: 15432, mariadb: 13306 };

export const postgres = databaseServer({
  name: "postgres",
  url: `jdbc:postgresql://${HOST}:${PORTS.postgres}/${user}`,
  packageName: (aptCache) => /postgresql-\d+/.exec(aptCache("depends", "postgresql"))?.[0] ?? "postgresql",
  prepare(root, data, run) {
    const versions = join(root, "usr/lib/postgresql");
    const [initdb, server] = ["initdb", "postgres"].map((name) =>
      join(versions, readdirSync(versions)[0], "bin", name),
    );
    run([initdb, "-D", data, "--username=postgres", "--encoding=UTF8", "--locale=C", "--no-sync"]);
    writeFileSync(join(data, "pg_hba.conf"), `host ${user} ${user} ${HOST}/32 scram-sha-256\n`);
    const statements = `CREATE USER ${user} PASSWORD '${password}'\nCREATE DATABASE ${user} OWNER ${user}\n`;
    run([server, "--single", "-F", "-D", data, "postgres"], statements);
    // A zone that is neither UTC nor the tests' shows up code that depends on the server's.
    const settings = [`listen_addresses=${HOST}`, "unix_socket_directories=", "jit=off", "TimeZone=Asia/Kolkata"];
    return [server, "-F", "-D", data, "-p", String(PORTS.postgres), ...settings.flatMap((each) => ["-c", each])];
  },
  readyText: "ready to accept connections",
  stopSignal: "SIGINT",
});

export const mariadb = databaseServer({
  name: "mariadb",
  url: `jdbc:mariadb://${HOST}:${PORTS.mariadb}/${user}`,
  packageName: () => "mariadb-server-core",
  prepare(root, data, run) {
    // Version 11 renamed these files.
    const share = join(root, "usr/share");
    const files = readdirSync(share, { recursive: true, encoding: "utf8" });
    const tables = join(share, files.find((file) => /\/(mysql|mariadb)_system_tables\.sql$/.test(file)) as string);
    const server = [
      join(root, "usr/sbin/mariadbd"),
      ...["--no-defaults", `--basedir=${root}/usr`, `--datadir=${data}`, `--tmpdir=${data}/..`],
      ...[
        `--lc-messages-dir=${join(tables, "..")}`,
        "--innodb-log-file-size=16M",
        "--innodb-flush-log-at-trx-commit=0",
      ],
    ];
    run(["mkdir", data]);
    run([...server, "--bootstrap"], `CREATE DATABASE mysql;\nUSE mysql;\n${readFileSync(tables, "utf8")}`);
    const account = `'${user}'@'${HOST}'`;
    const statements = `CREATE DATABASE ${user};\nGRANT ALL ON ${user}.* TO ${account} IDENTIFIED BY '${password}';\n`;
    writeFileSync(join(data, "../init.sql"), statements);
    return [
      ...server,
      ...[`--bind-address=${HOST}`, `--port=${PORTS.mariadb}`, "--socket=socket", "--skip-name-resolve"],
      ...[`--init-file=${data}/../init.sql`, "--default-time-zone=+05:30", "--sql-mode="],
    ];
  },
  readyText: "ready for connections",
  stopSignal: "SIGTERM",
});
