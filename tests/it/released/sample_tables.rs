//! Small input tables that together have every column. They agree with each other.

use super::program::Program;

/// Each table's key in a scenario, and its text. Columns that exclude each other are in further tables of one key.
pub const TABLES: [(&str, &str); 21] = [
    (
        "network.sites",
        "id,kind,x,y,share,opens,closes,yard_capacity\nW,warehouse,0,0,1,00:00,24:00,40\nA,dc,100,0,2,06:00,22:00,20\n\
         B,dc,0,100,3,07:00,21:00,30",
    ),
    ("network.sites", "id,kind,lat,lon\nW,warehouse,51,10\nA,dc,51,11.4\nB,dc,51.9,10"),
    ("network.distances", "from,to,km\nW,A,120\nW,B,130\nA,B,170"),
    ("network.distances", "from,to,miles\nW,A,75\nW,B,80\nA,B,105"),
    ("network.distances", "from,to,distance\nW,A,120\nW,B,130\nA,B,170"),
    ("network.distances", "from,to,km,hours\nW,A,120,2\nW,B,130,2\nA,B,170,3"),
    ("network.hours", "from,to,hours\nW,A,2\nW,B,2\nA,B,3"),
    (
        "demand.orders",
        "id,ready_at,from,to,class,promised_at,value,count\nV1,2027-03-01 06:00,W,A,small,2027-03-05 12:00,400,2\n\
         V2,2027-03-02 07:00,A,B,large,2027-03-06 12:00,500,1",
    ),
    ("demand.orders", "id,ready_at,from,to,length,width,height\nV1,2027-03-01 06:00,W,A,4500,1800,1500"),
    ("demand.orders", "id,ready_at,from,to,model\nV1,2027-03-01 06:00,W,A,Polo"),
    (
        "demand.orders",
        "id,ready_at,ready_time,from,to,class,promised_at,promised_time,kg\n\
         V1,2027-03-01,06:00,W,A,small,2027-03-05,12:00,1500",
    ),
    (
        "demand.orders",
        "id,ready_at,from,to,class,actual_delivered_at,actual_delivered_time,actual_loaded_at,actual_loaded_time,\
         actual_carrier,actual_trip,actual_cost\nV1,2027-03-01 06:00,W,A,small,2027-03-03,10:00,2027-03-02,08:00,T1,7,500",
    ),
    ("sizes.models", "model,class\nPolo,small"),
    ("sizes.models", "model,length,width,height\nPolo,4500,1800,1500"),
    ("sizes.models", "model,class,kg\nPolo,small,1500"),
    ("fleet", "id,home,slots\nown,W,2 1 1"),
    ("fleet", "id,home,slots_small,slots_medium,slots_large\nown,W,2,1,1"),
    (
        "fleet",
        "id,home,slots,count,cost_per_km,cost_per_stop,cost_per_trip,cost_per_day,hired\nown,W,2 1 1,3,2,10,50,100,no",
    ),
    ("fleet", "id,home,capacity\nown,W,8"),
    ("fleet", "id,home,slots,cost_per_mile\nown,W,2 1 1,3"),
    ("fleet", "id,home,slots,cost_per_move,payload_kg\nown,W,2 1 1,5,12000"),
];

/// Writes the first table of each key as `KEY.csv`.
pub fn write_sample_tables(program: &Program) {
    for (key, table) in TABLES.iter().rev() {
        program.folder.write(&format!("{key}.csv"), table);
    }
}
