// The columns of the TPC-H and TPC-DS tables, in order. Each table starts with the prefix of its columns' names.
// A name is an INT unless a letter follows: :s for STRING, :d for DATE, :m for DECIMAL.

export const TPC_H = {
  part: "p partkey name:s mfgr:s brand:s type:s size container:s retailprice:m comment:s",
  supplier: "s suppkey name:s address:s nationkey phone:s acctbal:m comment:s",
  partsupp: "ps partkey suppkey availqty supplycost:m comment:s",
  customer: "c custkey name:s address:s nationkey phone:s acctbal:m mktsegment:s comment:s",
  orders: "o orderkey custkey orderstatus:s totalprice:m orderdate:d orderpriority:s clerk:s shippriority comment:s",
  lineitem: `l orderkey partkey suppkey linenumber quantity:m extendedprice:m discount:m tax:m returnflag:s
    linestatus:s shipdate:d commitdate:d receiptdate:d shipinstruct:s shipmode:s comment:s`,
  nation: "n nationkey name:s regionkey comment:s",
  region: "r regionkey name:s comment:s",
};

const ADDRESS = `street_number:s street_name:s street_type:s suite_number:s city:s county:s state:s zip:s country:s
  gmt_offset:m`;
const VALIDITY = "rec_start_date:d rec_end_date:d";
const PRICES = `quantity wholesale_cost:m list_price:m sales_price:m ext_discount_amt:m ext_sales_price:m
  ext_wholesale_cost:m ext_list_price:m ext_tax:m coupon_amt:m`;
const SHIPPED_TOTALS = `ext_ship_cost:m net_paid:m net_paid_inc_tax:m net_paid_inc_ship:m net_paid_inc_ship_tax:m
  net_profit:m`;
const REFUND = "return_tax:m return_amt_inc_tax:m fee:m return_ship_cost:m refunded_cash:m reversed_charge:m";
const person = (role: string) => `${role}customer_sk ${role}cdemo_sk ${role}hdemo_sk ${role}addr_sk`;

export const TPC_DS = {
  store_sales: `ss sold_date_sk sold_time_sk item_sk ${person("")} store_sk promo_sk ticket_number ${PRICES}
    net_paid:m net_paid_inc_tax:m net_profit:m`,
  store_returns: `sr returned_date_sk return_time_sk item_sk ${person("")} store_sk reason_sk ticket_number
    return_quantity return_amt:m ${REFUND} store_credit:m net_loss:m`,
  catalog_sales: `cs sold_date_sk sold_time_sk ship_date_sk ${person("bill_")} ${person("ship_")} call_center_sk
    catalog_page_sk ship_mode_sk warehouse_sk item_sk promo_sk order_number ${PRICES} ${SHIPPED_TOTALS}`,
  catalog_returns: `cr returned_date_sk returned_time_sk item_sk ${person("refunded_")} ${person("returning_")}
    call_center_sk catalog_page_sk ship_mode_sk warehouse_sk reason_sk order_number return_quantity return_amount:m
    ${REFUND} store_credit:m net_loss:m`,
  web_sales: `ws sold_date_sk sold_time_sk ship_date_sk item_sk ${person("bill_")} ${person("ship_")} web_page_sk
    web_site_sk ship_mode_sk warehouse_sk promo_sk order_number ${PRICES} ${SHIPPED_TOTALS}`,
  web_returns: `wr returned_date_sk returned_time_sk item_sk ${person("refunded_")} ${person("returning_")}
    web_page_sk reason_sk order_number return_quantity return_amt:m ${REFUND} account_credit:m net_loss:m`,
  inventory: "inv date_sk item_sk warehouse_sk quantity_on_hand",
  store: `s store_sk store_id:s ${VALIDITY} closed_date_sk store_name:s number_employees floor_space hours:s manager:s
    market_id geography_class:s market_desc:s market_manager:s division_id division_name:s company_id company_name:s
    ${ADDRESS} tax_percentage:m`,
  call_center: `cc call_center_sk call_center_id:s ${VALIDITY} closed_date_sk open_date_sk name:s class:s employees
    sq_ft hours:s manager:s mkt_id mkt_class:s mkt_desc:s market_manager:s division division_name:s company
    company_name:s ${ADDRESS} tax_percentage:m`,
  catalog_page: `cp catalog_page_sk catalog_page_id:s start_date_sk end_date_sk department:s catalog_number
    catalog_page_number description:s type:s`,
  web_site: `web site_sk site_id:s ${VALIDITY} name:s open_date_sk close_date_sk class:s manager:s mkt_id mkt_class:s
    mkt_desc:s market_manager:s company_id company_name:s ${ADDRESS} tax_percentage:m`,
  web_page: `wp web_page_sk web_page_id:s ${VALIDITY} creation_date_sk access_date_sk autogen_flag:s customer_sk url:s
    type:s char_count link_count image_count max_ad_count`,
  warehouse: `w warehouse_sk warehouse_id:s warehouse_name:s warehouse_sq_ft ${ADDRESS}`,
  customer: `c customer_sk customer_id:s current_cdemo_sk current_hdemo_sk current_addr_sk first_shipto_date_sk
    first_sales_date_sk salutation:s first_name:s last_name:s preferred_cust_flag:s birth_day birth_month birth_year
    birth_country:s login:s email_address:s last_review_date`,
  customer_address: `ca address_sk address_id:s ${ADDRESS} location_type:s`,
  customer_demographics: `cd demo_sk gender:s marital_status:s education_status:s purchase_estimate credit_rating:s
    dep_count dep_employed_count dep_college_count`,
  date_dim: `d date_sk date_id:s date:d month_seq week_seq quarter_seq year dow moy dom qoy fy_year fy_quarter_seq
    fy_week_seq day_name:s quarter_name:s holiday:s weekend:s following_holiday:s first_dom last_dom same_day_ly
    same_day_lq current_day:s current_week:s current_month:s current_quarter:s current_year:s`,
  household_demographics: "hd demo_sk income_band_sk buy_potential:s dep_count vehicle_count",
  item: `i item_sk item_id:s ${VALIDITY} item_desc:s current_price:m wholesale_cost:m brand_id brand:s class_id
    class:s category_id category:s manufact_id manufact:s size:s formulation:s color:s units:s container:s manager_id
    product_name:s`,
  income_band: "ib income_band_sk lower_bound upper_bound",
  promotion: `p promo_sk promo_id:s start_date_sk end_date_sk item_sk cost:m response_target promo_name:s
    channel_dmail:s channel_email:s channel_catalog:s channel_tv:s channel_radio:s channel_press:s channel_event:s
    channel_demo:s channel_details:s purpose:s discount_active:s`,
  reason: "r reason_sk reason_id:s reason_desc:s",
  ship_mode: "sm ship_mode_sk ship_mode_id:s type:s code:s carrier:s contract:s",
  time_dim: "t time_sk time_id:s time hour minute second am_pm:s shift:s sub_shift:s meal_time:s",
};

const TYPES = { i: "INT", s: "STRING", d: "DATE", m: "DECIMAL(12, 2)" };

/** A view with one row of NULLs. An empty one would be optimized away. */
export function viewOf(table: string, schema: string) {
  const [prefix, ...columns] = schema.split(/\s+/).map((column) => column.split(":"));
  const names = columns.map(([name]) => `${prefix}_${name}`);
  const cells = columns.map(([, type = "i"]) => `CAST(NULL AS ${TYPES[type]})`);
  return `CREATE TEMP VIEW ${table}(${names}) AS VALUES (${cells})`;
}
