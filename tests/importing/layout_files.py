"""Small made-up files, one for each layout or coincidence that is easily misread."""

FILES = {
    "survivors_look_like_a_sum.csv": ("lower,upper,count\n0,1,1\n1,2,1\n2,3,6\n3,,19992\n"),
    "readouts_24_48_96.csv": ("From,To,Qty\n0,24,1\n24,48,4\n48,96,3\n96,168,9\n168,,60\n"),
    "last_unit_looks_like_a_sum.csv": (
        "Unit,Hours,Outcome,Comment\nA,50,Failed,leak\nB,100,Failed,crack\nC,150,Failed,leak\nD,300,Suspended,\n"
    ),
    "last_shipment_looks_like_a_sum.csv": (
        "Month,Sales,Apr-24,May-24,Jun-24,Jul-24\nMar-24,800,4,1,5,7\nApr-24,900,,2,0,1\nMay-24,300,,,4,1\n"
        "Jun-24,800,,,,3\n"
    ),
    "pass_fail.csv": ("Cycles,Result,Qty\n200,fail,2\n400,fail,5\n800,fail,4\n800,pass,19\n"),
    "broken_ok.csv": (
        "Operating hours;Condition;Frequency;Mode\n310;Broken;2;seal\n620;Broken;3;shaft\n900;Broken;6;seal\n"
        "900;OK;14;\n"
    ),
    "last_good_found_failed.csv": ("Last good [h],Found failed [h],Count\n0,250,2\n250,500,5\n500,1000,11\n1000,,32\n"),
    "life_table_blank_suspensions.csv": (
        "Time to failure (days),Failures,Suspensions\n100,1,\n200,6,\n500,4,\n1000,1,12\n"
    ),
    "chart_months_in_service.csv": (
        "Build month,Produced,1 MIS,2 MIS,3 MIS,4 MIS\n202403,500,3,1,2,4\n202404,650,4,2,5,\n202405,700,2,1,,\n"
        "202406,600,2,,,\n"
    ),
    "chart_turned.csv": (
        "Ship month,April,May,June,July\nSales,300,450,500,420\nAfter 1 month,3,2,4,1\nAfter 2 months,1,4,2,\n"
        "After 3 months,5,3,,\nAfter 4 months,2,,,\n"
    ),
    "group_count.csv": (
        "Units in group,Outcome,Hours,Oven [°C]\n1,F,1853,70\n1,F,2051,70\n1,F,2561,70\n1,F,3272,70\n1,F,3450,70\n"
        "1,F,4163,70\n24,S,4203,70\n1,F,153,95\n1,F,298,95\n1,F,643,95\n1,F,663,95\n1,F,664,95\n1,F,1047,95\n"
        "24,S,1087,95\n1,F,101,120\n1,F,243,120\n1,F,266,120\n1,F,269,120\n1,F,273,120\n1,F,277,120\n24,S,317,120\n"
    ),
    "id_as_life.csv": (
        "logged,pumpID,fault\n2022-03-12,35,seal\n2022-04-22,35,bearing\n2022-04-23,27,seal\n2022-06-03,21,seal\n"
        "2022-06-30,8,seal\n2022-07-11,3,bearing\n2022-08-24,14,seal\n2022-09-13,8,seal\n2022-10-26,21,seal\n"
        "2022-11-18,3,seal\n2022-11-23,27,seal\n2022-12-23,35,seal\n2023-01-18,21,bearing\n2023-01-28,27,seal\n"
        "2023-01-31,3,seal\n2023-02-27,21,bearing\n2023-03-29,8,bearing\n2023-05-13,14,seal\n2023-06-15,14,seal\n"
        "2023-08-30,27,seal\n2023-09-08,3,bearing\n2023-11-09,21,bearing\n2023-12-11,14,bearing\n"
        "2024-04-07,14,bearing\n"
    ),
    "downtime_as_life.csv": (
        "equipment_id,logged,downtime_hours\nCV-2,2022-04-13,4.2\nCV-4,2022-05-08,4.4\nCV-5,2022-06-09,4.4\n"
        "CV-3,2022-06-21,3.7\nCV-1,2022-07-11,3.6\nCV-1,2022-08-26,1.6\nCV-1,2022-11-13,3.1\nCV-5,2022-12-01,2.3\n"
        "CV-4,2022-12-14,3.5\nCV-2,2023-01-06,2.6\nCV-5,2023-02-06,4.5\nCV-3,2023-03-10,5.0\nCV-1,2023-03-19,3.9\n"
        "CV-4,2023-04-17,3.9\nCV-1,2023-05-31,3.5\nCV-4,2023-05-31,2.7\nCV-5,2023-06-10,3.1\nCV-3,2023-06-25,2.6\n"
        "CV-2,2023-07-12,4.0\nCV-3,2023-09-04,3.3\nCV-3,2024-02-10,4.4\nCV-2,2024-04-08,1.7\n"
    ),
    "repeat_failures.csv": (
        "Truck,Hours,Status\nT01,2279,F\nT01,3398,F\nT01,3553,S\nT02,95,F\nT02,688,F\nT02,1304,F\nT02,2468,F\n"
        "T02,3339,S\nT03,962,F\nT03,1462,F\nT03,1820,F\nT03,2428,F\nT03,2482,F\nT03,3018,F\nT03,3246,S\nT04,853,F\n"
        "T04,3244,S\nT05,1932,F\nT05,2781,F\nT05,3739,S\nT06,551,F\nT06,812,F\nT06,1886,F\nT06,2706,S\nT07,53,F\n"
        "T07,185,F\nT07,1360,F\nT07,3003,S\n"
    ),
    "tested_and_failed.csv": (
        "Temp (C),Units on test,Test hours,Failures\n70,45,2000,2\n95,45,1500,9\n120,45,1000,27\n"
    ),
    "planned_removals.csv": (
        "Hours,Removal reason\n760,Bearing\n3529,Seal\n3769,Preventive replacement\n1446,Scheduled overhaul\n"
        "3646,Bearing\n2639,Seal\n3350,Preventive replacement\n4526,Scheduled overhaul\n1242,Bearing\n1068,Seal\n"
        "4508,Preventive replacement\n1567,Scheduled overhaul\n2493,Bearing\n5033,Seal\n"
        "3143,Preventive replacement\n6728,Scheduled overhaul\n740,Bearing\n913,Seal\n1957,Preventive replacement\n"
        "3106,Scheduled overhaul\n873,Bearing\n540,Seal\n1795,Preventive replacement\n2001,Scheduled overhaul\n"
    ),
    "nevada_two_header_rows.csv": (
        "Period,Shipped,Returned in,,,\n,,April,May,June,July\nMarch,480,1,4,2,6\nApril,780,,1,5,4\nMay,760,,,3,7\n"
        "June,740,,,,6\n"
    ),
    "nevada_months_later.csv": (
        ",March,April,May,June\nShipped,700,830,840,510\n1 month later,4,5,8,1\n2 months later,9,9,3,\n"
        "3 months later,7,5,,\n4 months later,9,,,\n"
    ),
    "nevada_months_in_service.csv": (
        "Build month,Volume,1 MIS,2 MIS,3 MIS,4 MIS\n2024-01,740,6,3,4,1\n2024-02,560,6,5,9,\n2024-03,860,4,10,,\n"
        "2024-04,580,5,,,\n"
    ),
    "returns_long_form.csv": (
        "Ship month,Units shipped,Return month,Returns\n2024-01,580,2024-02,4\n2024-01,580,2024-03,2\n"
        "2024-01,580,2024-04,4\n2024-01,580,2024-05,4\n2024-02,500,2024-03,1\n2024-02,500,2024-04,1\n"
        "2024-02,500,2024-05,3\n2024-03,450,2024-04,1\n2024-03,450,2024-05,1\n2024-04,700,2024-05,4\n"
    ),
    "stress_with_unit.csv": (
        "Temperature,Hours,Status\n70 °C,2576,F\n70 °C,3969,F\n70 °C,4000,S\n70 °C,4000,S\n70 °C,4000,S\n"
        "95 °C,797,F\n95 °C,1072,F\n95 °C,2585,F\n95 °C,2381,F\n95 °C,2203,F\n120 °C,581,F\n120 °C,487,F\n"
        "120 °C,766,F\n120 °C,511,F\n120 °C,1054,F\n"
    ),
    "column_per_level.csv": (
        "343 K,368 K,393 K\n9044,1709,918\n6921,1236,978\n7992,648,512\n9330,3157,1170\n10800,2806,1745\n"
        "5394,2328,1107\n"
    ),
    "semicolons_in_notes.csv": (
        "Order,Hours,Status,Notes\nW700,6385,F,noisy; stripped; rebuilt\nW701,2151,F,leak; gland repacked; ok\n"
        "W702,8293,F,tripped; reset; tripped again\nW703,1644,S,noisy; stripped; rebuilt\n"
        "W704,3764,F,leak; gland repacked; ok\nW705,1865,F,tripped; reset; tripped again\n"
        "W706,5644,F,noisy; stripped; rebuilt\nW707,3687,S,leak; gland repacked; ok\n"
        "W708,3207,F,tripped; reset; tripped again\nW709,3777,F,noisy; stripped; rebuilt\n"
        "W710,6832,F,leak; gland repacked; ok\nW711,4165,S,tripped; reset; tripped again\n"
    ),
    "prose_as_status.csv": (
        'part_number,mileage,technician_notes\nAX-10,106633,"intermittent fault, connector burnt, job 1"\n'
        'BX-20,53949,"smoke seen from the cover, job 2"\nAX-10,22269,"unit stopped after a loud noise, job 3"\n'
        'BX-20,147453,"seized while running, job 4"\n'
        'AX-10,140890,"driver reported loss of power uphill, job 5"\n'
        'BX-20,133646,"oil on the floor, failed seal suspected, job 6"\n'
        'AX-10,102744,"customer heard grinding, job 7"\n'
        'BX-20,115098,"intermittent fault, connector burnt, job 8"\n'
        'AX-10,64720,"shaft broken at the keyway, job 9"\nBX-20,132480,"smoke seen from the cover, job 10"\n'
        'AX-10,90633,"oil on the floor, failed seal suspected, job 11"\n'
        'BX-20,112496,"seized while running, job 12"\nAX-10,107261,"shaft broken at the keyway, job 13"\n'
        'BX-20,40547,"warning lamp came on at start, job 14"\n'
        'AX-10,44906,"shaft broken at the keyway, job 15"\n'
        'BX-20,111883,"unit stopped after a loud noise, job 16"\n'
        'AX-10,75248,"oil on the floor, failed seal suspected, job 17"\n'
        'BX-20,96738,"smoke seen from the cover, job 18"\nAX-10,73157,"would not restart when hot, job 19"\n'
        'BX-20,111089,"intermittent fault, connector burnt, job 20"\n'
        'AX-10,22165,"would not restart when hot, job 21"\n'
        'BX-20,142144,"unit stopped after a loud noise, job 22"\n'
        'AX-10,86069,"replaced assembly, failed leak test, job 23"\n'
        'BX-20,115459,"would not restart when hot, job 24"\n'
    ),
    "mileage_only_for_failed.csv": (
        "dis,mileage,status\n522,NA,0\n383,NA,0\n414,NA,0\n605,NA,0\n545,22111,1\n414,NA,0\n502,NA,0\n575,NA,0\n"
        "598,NA,0\n559,NA,0\n425,21640,1\n185,9141,1\n301,NA,0\n387,NA,0\n152,8829,1\n633,NA,0\n296,11633,1\n"
        "441,NA,0\n431,NA,0\n608,NA,0\n317,NA,0\n489,NA,0\n285,10606,1\n202,12083,1\n449,19339,1\n255,10109,1\n"
        "607,NA,0\n436,NA,0\n506,25059,1\n605,NA,0\n"
    ),
    "three_late_failures.csv": ("Hours,Status,Count\n4150,F,1\n4520,F,1\n4810,F,1\n5000,S,27\n"),
    "two_halves.csv": (
        "Qty,Hours,Mode,Qty,Hours,Mode\n1,66,Wear,1,422,Wear\n1,114,Surge,1,467,Wear\n1,114,Surge,1,468,Wear\n"
        "1,131,Wear,1,485,Wear\n1,154,Surge,1,508,Wear\n1,267,Wear,1,555,Surge\n1,323,Wear,1,709,Surge\n"
        "1,368,Wear,6,855,suspended\n"
    ),
    "suspension_stress_column.csv": (
        "failures,failure_load,suspensions,suspension_load\n372,120,520,120\n497,120,520,120\n429,120,,\n"
        "310,120,,\n422,120,,\n458,180,,\n265,180,,\n438,180,,\n137,180,,\n320,180,,\n253,180,,\n467,180,,\n"
        "70,260,,\n265,260,,\n160,260,,\n84,260,,\n249,260,,\n108,260,,\n176,260,,\n"
    ),
    "labels_like_numbers.csv": (
        "time,status,firmware\n108,F,1.1\n331,F,1.1\n72,F,1.1\n170,F,1.1\n100,F,1.1\n293,F,1.1\n270,F,1.1\n"
        "281,F,1.2\n373,F,1.2\n234,F,1.2\n147,F,1.2\n88,F,1.2\n289,F,1.2\n54,F,1.2\n239,F,1.10\n261,F,1.10\n"
        "351,F,1.10\n41,F,1.10\n396,F,1.10\n268,F,1.10\n176,F,1.10\n"
    ),
    "serial_dates.csv": (
        "In service,Failed\n2024-02-01,45395\n2024-02-12,45369\n2024-01-05,45329\n2024-03-26,45674\n"
        "2024-01-04,45510\n2024-03-30,45511\n2024-02-26,45382\n2024-03-10,45494\n2024-02-28,45623\n"
    ),
    "claims_with_age.csv": (
        "claim,sale_date,claim_date,days_since_sale\nCL-001,2024-01-15,2024-08-27,225\n"
        "CL-002,2024-01-15,2024-12-16,336\nCL-003,2024-01-15,2024-05-16,122\nCL-004,2024-01-15,2024-10-26,285\n"
        "CL-005,2024-01-15,2024-12-26,346\nCL-006,2024-01-15,2024-08-31,229\nCL-007,2024-01-15,2024-08-21,219\n"
        "CL-008,2024-01-15,2024-07-25,192\nCL-009,2024-01-15,2024-11-13,303\nCL-010,2024-01-15,2024-08-02,200\n"
        "CL-011,2024-01-15,2024-12-28,348\nCL-012,2024-01-15,2024-12-16,336\nCL-013,2024-01-15,2024-12-05,325\n"
        "CL-014,2024-02-15,2024-09-20,218\nCL-015,2024-02-15,2024-10-10,238\nCL-016,2024-02-15,2024-07-30,166\n"
        "CL-017,2024-02-15,2024-12-24,313\nCL-018,2024-02-15,2024-06-24,130\nCL-019,2024-02-15,2024-05-19,94\n"
        "CL-020,2024-02-15,2024-08-28,195\nCL-021,2024-02-15,2024-03-06,20\nCL-022,2024-03-15,2024-11-25,255\n"
        "CL-023,2024-03-15,2024-05-18,64\nCL-024,2024-03-15,2024-05-04,50\nCL-025,2024-03-15,2024-08-19,157\n"
        "CL-026,2024-03-15,2024-08-06,144\nCL-027,2024-03-15,2024-12-16,276\nCL-028,2024-03-15,2024-11-18,248\n"
        "CL-029,2024-03-15,2024-08-12,150\nCL-030,2024-04-15,2024-08-08,115\nCL-031,2024-04-15,2024-06-03,49\n"
        "CL-032,2024-04-15,2024-09-30,168\nCL-033,2024-04-15,2024-10-08,176\nCL-034,2024-04-15,2024-11-21,220\n"
        "CL-035,2024-04-15,2024-04-30,15\nCL-036,2024-04-15,2024-10-31,199\nCL-037,2024-05-15,2024-11-12,181\n"
        "CL-038,2024-05-15,2024-05-29,14\nCL-039,2024-05-15,2024-07-31,77\nCL-040,2024-05-15,2024-12-29,228\n"
        "CL-041,2024-05-15,2024-12-11,210\n"
    ),
    "sales.csv": ("sale_date,quantity\n2024-01-15,93\n2024-02-15,112\n2024-03-15,77\n2024-04-15,119\n2024-05-15,72\n"),
}
