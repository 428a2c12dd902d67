import { type DataFrame, decimal, type SparkSession } from "firesteel";
import { z } from "zod";

const Part = z.object({
  p_partkey: z.int(),
  p_name: z.string(),
  p_mfgr: z.string(),
  p_brand: z.string(),
  p_type: z.string(),
  p_size: z.int32(),
  p_container: z.string(),
  p_retailprice: decimal(15, 2),
  p_comment: z.string(),
});

const Supplier = z.object({
  s_suppkey: z.int(),
  s_name: z.string(),
  s_address: z.string(),
  s_nationkey: z.int(),
  s_phone: z.string(),
  s_acctbal: decimal(15, 2),
  s_comment: z.string(),
});

const PartSupplier = z.object({
  ps_partkey: z.int(),
  ps_suppkey: z.int(),
  ps_availqty: z.int32(),
  ps_supplycost: decimal(15, 2),
  ps_comment: z.string(),
});

const Customer = z.object({
  c_custkey: z.int(),
  c_name: z.string(),
  c_address: z.string(),
  c_nationkey: z.int(),
  c_phone: z.string(),
  c_acctbal: decimal(15, 2),
  c_mktsegment: z.string(),
  c_comment: z.string(),
});

const Order = z.object({
  o_orderkey: z.int(),
  o_custkey: z.int(),
  o_orderstatus: z.string(),
  o_totalprice: decimal(15, 2),
  o_orderdate: z.date(),
  o_orderpriority: z.string(),
  o_clerk: z.string(),
  o_shippriority: z.int32(),
  o_comment: z.string(),
});
export type Order = z.infer<typeof Order>;

const LineItem = z.object({
  l_orderkey: z.int(),
  l_partkey: z.int(),
  l_suppkey: z.int(),
  l_linenumber: z.int32(),
  l_quantity: decimal(15, 2),
  l_extendedprice: decimal(15, 2),
  l_discount: decimal(15, 2),
  l_tax: decimal(15, 2),
  l_returnflag: z.string(),
  l_linestatus: z.string(),
  l_shipdate: z.date(),
  l_commitdate: z.date(),
  l_receiptdate: z.date(),
  l_shipinstruct: z.string(),
  l_shipmode: z.string(),
  l_comment: z.string(),
});
export type LineItem = z.infer<typeof LineItem>;

const Nation = z.object({
  n_nationkey: z.int(),
  n_name: z.string(),
  n_regionkey: z.int(),
  n_comment: z.string(),
});

const Region = z.object({
  r_regionkey: z.int(),
  r_name: z.string(),
  r_comment: z.string(),
});

/** Gives each of the eight tables its row type. */
export function typedTables(table: (name: string) => DataFrame) {
  return {
    part: table("part").as(Part),
    supplier: table("supplier").as(Supplier),
    partsupp: table("partsupp").as(PartSupplier),
    customer: table("customer").as(Customer),
    orders: table("orders").as(Order),
    lineitem: table("lineitem").as(LineItem),
    nation: table("nation").as(Nation),
    region: table("region").as(Region),
  };
}

export type Tables = ReturnType<typeof typedTables>;

/** The tables in a folder that tpchgen-cli wrote Parquet to. On a cluster, the folder is one that the cluster can read. */
export function readTables(spark: SparkSession, folder: string): Tables {
  return typedTables((name) => spark.read.parquet(`${folder}/${name}.parquet`));
}
