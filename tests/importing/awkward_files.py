"""Small made-up files, one of each kind that is easily misread or refused."""

FILES = {
    "wrong_time_column.csv": (
        "seal,machine_age,endurance,event\nK0,10,941,1\nK1,24,432,1\nK2,12,922,0\nK3,14,481,1\nK4,9,233,1\n"
        "K5,5,1299,1\nK6,12,583,1\nK7,16,620,1\nK8,13,100,1\nK9,20,761,1\nK10,10,923,1\nK11,16,360,1\n"
        "K12,20,774,0\nK13,23,338,1\n"
    ),
    "life_table_week.csv": ("Week,Failed,Censored\n4,2,1\n8,5,1\n12,7,2\n16,6,1\n20,3,3\n24,1,8\n"),
    "status_words_ignored.csv": (
        "Teil;Laufzeit [h];Befund\nT0;205;Anriss\nT1;415;gebrochen\nT2;609;ohne Schaden\nT3;940;ohne Schaden\n"
        "T4;387;gebrochen\nT5;330;Pitting\nT6;351;ohne Schaden\nT7;198;gebrochen\nT8;622;ohne Schaden\n"
        "T9;155;Anriss\nT10;450;gebrochen\nT11;882;ohne Schaden\nT12;336;Anriss\nT13;805;gebrochen\n"
    ),
    "empty_failure_date.csv": (
        "Blower,Installed,Failed on,Operating hours\nB0,2019-04-19,2020-12-13,8457\n"
        "B1,2019-03-16,2020-03-21,5197\nB2,2019-06-19,,6061\nB3,2019-10-02,2020-08-08,4366\n"
        "B4,2019-09-29,2019-12-12,1042\nB5,2019-09-25,,3474\nB6,2019-04-08,2020-03-16,4808\n"
        "B7,2019-01-12,2019-06-06,2037\nB8,2019-08-28,2019-12-09,1443\nB9,2019-08-07,,3501\n"
        "B10,2019-08-26,2020-11-15,6264\nB11,2019-01-07,2020-04-13,6479\n"
    ),
    "runouts_at_limit.csv": (
        "Stress [MPa],Cycles\n310,1089355\n310,1644868\n310,854357\n310,1414651\n310,277330\n310,2000000\n"
        "310,9330\n310,2000000\n310,865692\n310,420728\n310,808712\n310,438828\n310,1422837\n310,1731549\n"
        "310,2000000\n310,300608\n"
    ),
    "count_ignored.csv": (
        "Laufzeit [h];Status;Anzahl\n3391;S;29\n1754;S;11\n1522;S;16\n2998;F;3\n2636;F;3\n3533;F;3\n2682;F;1\n"
        "2805;F;3\n319;F;1\n1629;F;3\n"
    ),
    "entry_ignored.txt": (
        "pole ageentry age failed\nP0 23 28 0\nP1 20 31 1\nP2 12 27 0\nP3 12 31 1\nP4 12 32 0\nP5 6 15 1\n"
        "P6 19 36 0\nP7 16 24 1\nP8 29 37 1\nP9 26 34 1\nP10 16 33 1\nP11 9 25 1\nP12 20 36 1\nP13 19 34 1\n"
        "P14 18 28 0\nP15 17 33 0\n"
    ),
    "summary_rows.csv": (
        "Specimen,Hours\n1,794\n2,1398\n3,208\n4,362\n5,668\n6,800\n7,1425\n8,565\n9,1455\n10,758\nMTBF,843.3\n"
        "Beta,2.1\n"
    ),
    "survivors_remaining.csv": ("Hours,Failures,Survivors\n250,2,23\n500,3,20\n750,6,14\n1000,4,10\n"),
    "curve_not_lives.csv": (
        "t,R\n100,0.989\n200,0.9713\n300,0.9499\n400,0.926\n500,0.9003\n600,0.8732\n700,0.8451\n800,0.8164\n"
        "900,0.7872\n1000,0.7579\n"
    ),
    "lower_upper_words.csv": (
        "Thousands of Cycles Lower,Thousands of Cycles Upper,Count\n0,2,1\n2,4,4\n4,6,7\n6,8,5\n8,,13\n"
    ),
    "prose_and_rule.dat": (
        "Relay endurance, bench 4\nRun in spring, 12 units, one batch\nColumns:\n  1. hours on test\n"
        "  2. 1 = failed, 0 = still working\n\nHours  Failed\n-------------\n  536  0\n  158  1\n  299  1\n"
        "  464  0\n  319  0\n  439  1\n  645  1\n  314  1\n  441  0\n  231  1\n  487  0\n   84  1\n"
    ),
    "unit_in_cell.csv": (
        "Life,Status\n937 h,F\n1704 h,F\n269 h,F\n1191 h,F\n1282 h,F\n208 h,F\n1712 h,F\n1069 h,S\n554 h,F\n1077 h,F\n"
    ),
    "range_in_cell.csv": ("Hours,Count\n0-100,2\n100-200,6\n200-300,9\n300-400,5\n400-500,3\n"),
    "block_of_times.txt": (
        "1760\t3059\t3906\t4670\n1831\t3277\t4201\t4853\n1871\t3564\t4247\t5188\n2670\t3726\t4387\t5443\n"
        "2689\t3901\t4490\t5569\n"
    ),
    "counts_asked_as_status.csv": ("Hours,Failures\n120,1\n260,2\n410,1\n580,3\n700,2\n910,1\n"),
    "minitab_column_ids.txt": (
        "C1\tC2\tC3\nStart\tEnd\tFrequency\n*\t500\t3\n500\t1000\t6\n1000\t1500\t8\n1500\t2000\t5\n2000\t*\t28\n"
    ),
    "only_column.csv": ("Breaking load (N)\n23.3\n23.8\n17.8\n27.1\n32.7\n29.8\n19.4\n25.4\n33.1\n14.8\n"),
    "prose_with_numbers.dat": (
        "Fuse trial notes\nUnits on test = 12\nColumns per row = 2\n"
        "Taken from the lab book, second volume, page 31.\n\n  T  F\n--------\n  218  1\n  107  1\n  247  1\n"
        "  489  1\n  221  0\n  327  1\n  397  0\n  157  1\n  416  1\n  428  0\n  571  1\n  367  1\n"
    ),
    "row_names.txt": (
        " time status\n0 65 1\n1 8 1\n2 160 1\n3 173 1\n4 7 1\n5 142 1\n6 383 0\n7 329 1\n8 116 1\n9 265 1\n"
    ),
    "web_table.xls": (
        "<html><body><table>\n<tr><th>Hours</th></tr>\n<tr><td>120.5</td></tr>\n<tr><td>340</td></tr>\n"
        "<tr><td>560</td></tr>\n<tr><td>780</td></tr>\n<tr><td>910</td></tr>\n<tr><td>1200</td></tr>\n"
        "<tr><td>1500</td></tr>\n<tr><td>1810</td></tr>\n</table></body></html>"
    ),
}
