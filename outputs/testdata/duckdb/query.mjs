// Reads a JSON list of SQL queries, and writes a JSON list of their rows.
import { json } from "node:stream/consumers";
import { DuckDBInstance } from "@duckdb/node-api";

const database = await DuckDBInstance.create(":memory:", { autoinstall_known_extensions: "false" });
const connection = await database.connect();
const answers = [];
for (const sql of await json(process.stdin)) {
  answers.push((await connection.runAndReadAll(sql)).getRowsJson());
}
process.stdout.write(JSON.stringify(answers));
