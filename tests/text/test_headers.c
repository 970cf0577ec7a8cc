/* One light curve under the headers that surveys, archives and people write. */
#include "sample.h"

#define FLUX .kind = AELENS_PHOTOMETRY_FLUX
#define RULE "--------------------------------------------------------------------------------\n"
#define CDS(columns)                                                                               \
    "Title: A Planet at\n       3.6 microns\nAuthors: A., B.\n====================\n"              \
    "Byte-by-byte Description of file: t.txt\n" RULE                                               \
    "   Bytes Format Units Label Explanations\n" RULE columns "--------------------"
#define ECSV(columns) "# %ECSV 1.0\n# ---\n# datatype:\n" columns "# schema: astropy-2.0\n"
#define IPAC "|       hjd |   mag |  err |\n|      real |  real | real |\n"
#define ZTF_FORCED                                                                                 \
    " index, filter, zpmaginpsci, zpmaginpsciunc, jd, forcediffimflux, forcediffimfluxunc, "       \
    "forcediffimfluxap, forcediffimfluxuncap, nearestrefmag, nearestrefmagunc, refjdstart\n#"
#define ZTF_FORCED_ROW(band) " $N ZTF_" band " 26.2 0.02 $T $F $G 1.5 0.5 18.1 0.1 2458000.5"

static const sample_file NAMED[] = {
    {.header = "# Mag err HJD-2450000", "$M $E $T"},
    {.header = "# Magnitude Err_Magnitude HJD - 2450000", "$M $E $T"},
    {.header = "# OGLE I-band photometry\n#mag emag HJD'\n# reduced with DIA", "$M $E $T"},
    {.header = "# Columns: mag, err, HJD", "$M $E $T"},
    {.header = "# mag err HJD", "$M $E $T 4.1 502"},
    {.header = "# 1:mag 2:err 3:HJD", "$M $E $T"},
    {.header = "# Column 1: Magnitude\n# Column 2: Error [mmag]\n# Column 3: HJD", "$M $e $T"},
    {.header = "# mag [mag] error [mmag] Time (days)", "$M $e $T"},
    {.header = "      HJD   mag  mag err", "1$N $T $M $E"},
    {.header = "HJD mag mag err", "$T $M $E 4.1"},
    {.header = "id HJD mag mag err", "7 $T $M $E"},
    {.header = "I mag   I err   Julian Date", "$M $E $T"},
    {.header = "Obs date\tHJD\tmag err\tmag\tnote", "21 July\t$T\t$E\t$M\t"},
    {.header = "MJD,exptime,I,I_err", "$T,120,$M,$E"},
    {.header = "eI,I,BJD_TDB", "$E,$M,$T"},
    {.header = "Ierr;Imag;hjd", "$E;$M;$T"},
    {.header = "JD x y Ks sigKs", "$T 1.5 2.5 $M $E"},
    {.header = "time,W149_err,W149", "$T,$E,$M"},
    {.header = "Fehler,Magnitude,Time in days", "$E,$M,$T"},
    {.header = "time_h,mag_mmag,err", "$H,$m,$e"},
    {.header = "err;mag;JD\nmmag;mag;d\n---;---;---", "$e;$M;$T"},
    {.header = "# mag s_mag H.J.D.", "$M $E $T"},
    {.header = "# \xCF\x83_I I HJD", "$E $M $T"},
    {.header = "HJD mag mmag_err", "$T $M $e"},
    {.header = "HJD V-I I err", "$T 1.5 $M $E"},
    {.header =
         "#  Magnitude  Err_Magnitude  HJD-2450000  [Seeing  Time[s]  Quality  [Flux  Err_Flux]]",
     "$M\t$E\t$T"},
    {.header = "recno|HJD|Imag|e_Imag\n |d|mag|mmag\n---|---|---|---", "$N|$T|$M|$e"},
    {.header = "note|HJD|flux|err|sky", " |$T|$F|$G|4.1", FLUX},
    /* A comment, as spreadsheets save it */
    {.header = "# Mag err HJD;;", "$M;$E;$T"},
    {.header = "\"# Mag, err, HJD\",,", "$M,$E,$T"},
    {.header = "#,Mag,err,HJD", "$M,$E,$T,"},
    /* pandas and R */
    {.header = ",time,mag,err", "$N,$T,$M,$E"},
    {.header = "Unnamed: 0,time,mag,err", "$N,$T,$M,$E"},
    {.header = "\ttime\tmag\terr", "$N\t$T\t$M\t$E"},
    {.header = " time mag err", "$N $T $M $E"},
    {.header = "         time     mag    err", "1$N  $T  $M  $E"},
    {.header = "\"time\" \"mag\" \"err\"", "\"1$N\" $T $M $E"},
    {.header = "|    |  err |  mag | time |\n|---:|-----:|-----:|-----:|", "| $N | $E | $M | $T |"},
    /* KMTNet, ZTF, ASAS-SN, ATLAS, ALeRCE, CRTS, WISE, PTF, Rubin and TESS */
    {.header = "# HJD  \\Delta_flux flux_err  mag  mag_err  fwhm", "$T -3.5 2.5 $M $E 4.1"},
    {.header = "# HJD  \\Delta_flux error  mag  mag_error", "$T $F $G 19.5 0.1", FLUX},
    {.header = "# HJD dflux dflux_err chi2", "$T $F $G 1.5", FLUX},
    {.header = "oid,expid,hjd,mjd,mag,magerr,catflags,filtercode,limitmag,magzp,magzprms",
     "6,7,$T,1.5,$M,$E,0,zr,20.5,26.1,0.03"},
    {.header = "HJD,UT Date,Camera,Limit,mag,mag err,flux (mJy),flux err,Filter",
     "$T,2021-03-26.5,bd,18.1,$M,$E,1.5,0.1,V"},
    {.header = "###MJD m dm uJy duJy F err chi/N mag5sig Obs", "$T $M $E 31 4 o 0 1.5 19.5 01a$N"},
    {.header = "###MJD m dm uJy duJy F err chi/N", "$T 19.5 0.1 $F $G o 0 1.5", FLUX},
    {.header = ZTF_FORCED, ZTF_FORCED_ROW("g"), FLUX},
    {.header = "time,flux,flux_over_error,flux_error", "$T,$F,60.5,$G", FLUX},
    {.header = "fid,diffmaglim,sigmapsf,magpsf,mjd", "1,20.5,$E,$M,$T"},
    {.header = "MasterID,Mag,Magerr,RA,Dec,MJD,Blend", "1135,$M,$E,270.5,-30.5,$T,0"},
    {.header = "ra,sigra,w1mpro,w1sigmpro,mjd", "270.5,0.1,$M,$E,$T"},
    {.header = "obsmjd,magerr_auto,mag_autocorr", "$T,$E,$M"},
    {.header = "band,psfFlux,psfFluxErr,midpointMjdTai", "r,$F,$G,$T", FLUX},
    {.header = "time,timecorr,sap_bkg,sap_bkg_err,flux,flux_err", "$T,0.1,5.5,0.5,$F,$G", FLUX},
    {.header = "# HJD-2450000.0    X[pix]   Y[pix]    Flux    Flux_err  Residual_flux",
     "$T 1.5 2.5 $F $G 0.5",
     FLUX},
    /* IPAC */
    {.header = "\xEF\xBB\xBF|field   |--err-|--mag--|---hjd-----|sky |\n|char    |r     |r      |d "
               "         |r   |",
     " BLG #501  $E  $M  $T"},
    {.header = "|  name |  err |   mag |       hjd |\n| char | real | real | real |\n| | mmag | "
               "mag | d |\n| null | -99 | -99 | -99 |",
     "            $e  $M  $T"},
    {.header = IPAC, "$T $M $E"},
    /* ECSV, in both of YAML's styles */
    {.header = ECSV("# - {name: e, unit: mmag, datatype: int64}\n# - {name: a b, datatype: string, "
                    "description: 'unit: s'}\n"
                    "# - {name: mag, unit: mag(AB),\n#   datatype: float64}\n# - name: t\n#   "
                    "unit: h\n") "e \"a b\" mag t",
     "$e \"x y\" $M $H"},
    {.header = CDS("   1-  7 A7  ---  Name  The field\n   8- 17 F10.5 d   HJD  Date, less\n        "
                   "    2450000 days\n"
                   "  18- 23 F6.3 mag  Imag  ?=99.999 Magnitude\n  24- 25 I2 10-3mag e_Imag  Its "
                   "error (1)\n" RULE "Note (1): as in\n   2.5 3.5 4.5\n"),
     "BLG #1 $T$M$e"},
};

START_TEST(follows_the_header) {
    assert_sample_photometry(read_sample(&NAMED[_i], NULL));
    assert_sample_times(read_sample(&NAMED[_i], AELENS_TABLE_TIME));
}
END_TEST

/* Remarks and unknown names above the usual columns. */
static const sample_file ORDINARY[] = {
    {.header = "# magnitude and error against time", "$T $M $E 4.1 502"},
    {.header = "# Magnitude errors rescaled", "$T $M $E"},
    {.header = "# Calibrated magnitude time-series", "$T $M $E"},
    {.header = "# Errors are rescaled, times are HJD, magnitudes are raw", "$T $M $E"},
    {.header = "# OGLE HJD mag err", "$T $M $E"},
    {.header = "# OGLE HJD mag err", "$T $M $E 4.1 502"},
    {.header = "# flux zero point: 22\n# time system: HJD\n# filter: I\n# exposure time: 120",
     "$T $M $E"},
    {.header = "# t0, u0, tE, rho, gamma", "$T $M $E"},
    {.header = "# HJD mag err note", "$T $M $E"},
    {.header = "# JD (H) mag (H) err (1 sigma)", "$T $M $E"},
    {.header = "OGLE I magnitudes", "$T $M $E"},
    {.header = "Zeit Helligkeit Fehler", "$T $M $E"},
    {.header = "HJD Helligkeit err g", "$T $M $E 1.5"},
    {.header = "#t,fl,e,res,res/e", "$T $M $E 0.1 -0.5"},
    {.header = "# HJD\t\tmag\terr", "$T\t$M\t$E\t4.1"},
    {.header = "#\tHJD\tmag\terr", "$T\t$M\t$E\t"},
    {.header = "# HJD mag err,,", "$T,$M,$E"},
    {.header = "# MOA, R band, flux", "$T,$F,$G", FLUX},
    {.header = "Telescope,OGLE\nTime system,HJD", "$T,$M,$E"},
    {.header = "time|mag|err", "|$T|$M|$E|"},
    {.header = "x,y,yerr", "$T,$M,$E"},
    {.header = "time,magnification,sigma", "$T,$F,$G", FLUX},
    {.header = "time,flux_bkg_subtracted,rms", "$T,$F,$G", FLUX},
    {.header = "time,dmag,dmag_err", "$T,$M,$E"},
    {.header = "HJD I sigma", "$T $F $G", FLUX},
    {.header = "# DIA flux pipeline", "$T $M $E"},
    {.header = "# OGLE mag converted", "$T $F $G", FLUX},
    {.header = "# High magnification event", "$T $M $E"},
    {.header = "HJD mag u_mag", "$T $M $E"},
    {.header = "HJD I +/-I", "$T $M $E"},
    {.header = "HJD V-C err", "$T $M $E"},
    {.header = "HJD,flux,flux_pm", "$T,$F,$G", FLUX},
    {.header = "HJD,flux,flux_noise", "$T,$F,$G", FLUX},
    {.header = "t rel_flux rel_err", "$T $F $G", FLUX},
    {.header = "", "$T $M $E frame$N_I.fits"},
    {.header = "HJD mag err grade", "$T $M $E A$N"},
    {.header = "time sap_flux sap_flux_err pdc_flux pdc_flux_err", "$T $F $G 1.5 0.1", FLUX},
};

START_TEST(leaves_ordinary_files_alone) {
    assert_sample_photometry(read_sample(&ORDINARY[_i], NULL));
    assert_sample_times(read_sample(&ORDINARY[_i], AELENS_TABLE_TIME));
}
END_TEST

static const sample_file CHOSEN[] = {
    {.header = "", "$M $E $T", .columns = "3,1,2"},
    {.header = "", "OGLE I $M $E $T", .columns = "5 3 4"},
    {.header = "# a b c d", "$E 1 $T $M", .columns = "c,D,a"},
    {.header = ZTF_FORCED,
     ZTF_FORCED_ROW("g"),
     .filter = "ZTF_g",
     .after = ZTF_FORCED_ROW("r"),
     FLUX},
    {.header = "t,R,dR,r,my err", "$T,1,2,$M,$E", .columns = ",r,my err"},
    {.header = "HJD Vmag e_Vmag Imag e_Imag", "$T 19.5 0.1 $M $E", .filter = "I"},
    {.header = "hjd,mag,err,band", "$T,$M,$E,r", .filter = "r", .after = "$T,,,R"},
    {.header = "", "$T $M $E I", .filter = "I", .after = "$T 19.5 0.1 V"},
    {.header = "Tel fid hjd mag err",
     "A 1 $T $M $E",
     .filter = "Tel=A, 2=1.0",
     .after = "B 1 $T 19.5 0.1"},
    {.header = "",
     "$T $M $E",
     "skipped 4 bad rows of 9, on lines 3-5, 7 (line 3: column 2",
     .skip = 1,
     .after = "$T n/a $E\n$T 99.999 9.999\n$T $M 0\n\nnan $M $E"},
    {.header = IPAC "| | | |\n| | -9 | |",
     "  $T  $M  $E",
     "on line 7",
     .skip = 1,
     .after = "  $T   -9.00  $E"},
    {.header = "", "$T $F $G", "on line 3", .skip = 1, .after = "$T -99 $G", FLUX},
    {.header = "0,1,2", "$T,$M,$E", "on line 1", .skip = 1},
};

START_TEST(takes_the_chosen_columns_and_rows) {
    assert_sample_photometry(read_sample(&CHOSEN[_i], NULL));
}
END_TEST

static const sample_file WARNED[] = {
    {.header = "",
     "$T $M $E",
     "f:3: time 9306.34045, magnitude 29.999, error 0.016",
     .after = "$T 29.999 $E"},
    {.header = "", "$T $M $E", "(2 in all, on lines 3-4)", .after = "$T $M 9.999\n$T -99 $E"},
    {.header = "", "$T $M $E", "f:3: time 0,", .after = "0 $M $E"},
    {.header = "", "$T $F $G", "placeholder", .after = "$T 9999.99 $G", FLUX},
    {.header = "", "$T $F $G", "placeholder", .after = "$T 99.999 9.999", FLUX},
    {.header = "hjd mag err Filt", "$T $M $E I", "several filters (I, V)", .after = "$T $M $E V"},
    {.header = "", "$T $M $E r", "several filters (r, g)", .after = "$T $M $E g"},
    {.header = "Obs HJD mag err", "A $T $M $E", "several telescopes (A, B)", .after = "B $T $M $E"},
    {.header = "", "$T $M $E OGLE_I", "filters (OGLE_I, OGLE_V)", .after = "$T $M $E OGLE_V"},
    {.header = "t mag err filtername", "$T $M $E sdssr", "filters", .after = "$T $M $E sdssg"},
    {.header = "t mag err Tel.", "$T $M $E A", "telescopes", .after = "$T $M $E B"},
    {.header = "t mag err Site_ID", "$T $M $E 1", "telescopes", .after = "$T $M $E 2"},
    {.header = "HJD I I_err", "$T $M $E", "its name and numbers suggest mag", FLUX},
    {.header = "HJD magnification err", "$T 1.$N $E", "its name and numbers suggest flux"},
    {.header = "HJD flux rel_err", "$T $F $E", "fractions of the flux", FLUX},
    {.header = "", "245$T $T $F $G", "column 2 is taken as the fluxes", FLUX},
    {.header = "Time HJD mag err", "$M $T $M $E", "column 2 looks like the dates"},
    {.header = "###MJD m dm", "$T $M $E", "sign marks a negative flux", .after = "$T -19.5 0.5"},
    {.header = "HJD V V_err I I_err", "$T $M $E $M $E", "V is read, and I is not"},
    {.header = "", "$F $G $T", "column 3 looks like the dates", FLUX},
    {.header = "", "$N $T $F $G", "column 2 looks like the dates", FLUX},
    {.header = "", "$T $G $F", "far exceed the fluxes", FLUX},
    {.header = "# star name err flux time", "1$N $T $F $G", "f:1: the names on this line", FLUX},
};

START_TEST(warns_and_keeps_the_rows) {
    const sample_outcome outcome = read_sample(&WARNED[_i], NULL);
    ck_assert_int_eq(outcome.status, AELENS_OK);
    ck_assert_uint_ge(aelens_table_rows(outcome.table), 5);
    ck_assert(starts_with(outcome.message, aelens_table_warning(outcome.table, 0)));
    aelens_table_free(outcome.table);
}
END_TEST

static const sample_file REFUSED[] = {
    {.header = "", "$M $E $T", "column 3 cannot be errors"},
    {.header = "", "$N $T $M $E", "column 2 cannot be magnitudes"},
    {.header = "", "$T $F $G", "read it as flux"},
    {.header = "time,flux,flux_err",
     "$T,$M,$E",
     "f:1: the header says that column 2 (flux) holds fluxes"},
    {.header = "# HJD Imag e_Imag", "$T $M $E 4.1", "holds magnitudes", FLUX},
    {.header = "name,time,err,mag", "A,$T,$E,$M", "column 4 (mag) holds magnitudes", FLUX},
    {.header = "time,I (mag),err", "$T,$M,$E", "holds magnitudes", FLUX},
    {.header = "site t flux err",
     "A $T $F $G",
     "f:4: the row has 5 cells",
     .after = "B 2 $T $F $G",
     FLUX},
    {.header = "time mag airmass", "$T $M 1.2", "does not show which column is error"},
    {.header = "time mag S/N", "$T $M 1.2", "does not show which column is error"},
    {.header = "time mag V-I", "$T $M 1.2", "does not show which column is error"},
    {.header = "time mag residual", "$T $M $E", "does not show which column is error"},
    {.header = "time flux flux_model", "$T $F $F", "does not show which column is error", FLUX},
    {.header = "time flux flux_over_error", "$T $F 60.5", "which column is error", FLUX},
    {.header = "phase mag err", "0.$N $M $E", "does not show which column is time"},
    {.header = "time flux err_percent", "$T $F 1.5", "the unit \"percent\"", FLUX},
    {.header = "# Mag err HJD", "$M $E $T 4.1", "holds magnitudes", FLUX},
    {.header = "# Zeit mag Fehler", "$T $M $E", "holds magnitudes", FLUX},
    {.header = ZTF_FORCED, ZTF_FORCED_ROW("g"), "holds fluxes"},
    {.header = "a,b,c,HJD", "1,$M,$E,$T", "does not show which column is mag"},
    {.header = "time,flux,err (%)", "$T,$F,1.5", "the unit \"%\"", FLUX},
    {.header = IPAC "| yr | mag | mag |",
     "  $T  $M  $E",
     "the unit \"yr\", which cannot be converted to days"},
    {.header = IPAC "| d | mag | dex |", "  $T  $M  $E", "the unit \"dex\""},
    {.header = IPAC "| | | |\n| | -9 | |",
     "  $T  $M  $E",
     "f:7: column 2 (mag): \"-9\" is the null",
     .after = "  $T      -9  $E"},
    {.header = IPAC, "  $T  $M  $E", "column 2 (mag) is empty", .after = "  $T          $E"},
    {.header = "t mag err",
     "$T $M $E",
     "no column \"I\"; columns are numbered from 1, and named t, mag, err",
     .columns = "t,I,err"},
    {.header = "", "$T $M $E", "no column \"0\"", .columns = "0,1,2"},
    {.header = "", "$T $M $E", "column 2 is chosen twice", .columns = "1,2,2"},
    {.header = "", "$T $M $E", "each of: time, mag, error", .columns = "1,2"},
    {.header = "", "$T $M $E", "no column \"filter\"", .filter = "I"},
    {.header = "t mag err band", "$T $M $E r", "the rows have: r", .filter = "R"},
    {.header = "", "$T $M -1", "every row is bad, such as line 1: mag_error", .skip = 1},
    {.header = "\x1F\x8B\x08", "", "gzip"},
    {.header = "PK\x03\x04", "", "spreadsheet"},
    {.header = "\xD0\xCF\x11\xE0", "", "spreadsheet"},
    {.header = "SIMPLE  =                    T", "", "FITS"},
    {.header = "<?xml version=\"1.0\"?>", "<TR><TD>$T</TD></TR>", "VOTable"},
    {.header = "\n[", "[$T, $M, $E],", "JSON", .skip = 1},
    {.header = "{\"time\": [1.5, 2.5, 3.5], \"mag\": [1.5]}", "", "JSON"},
};

START_TEST(refuses_and_names_the_cause) {
    const sample_outcome outcome = read_sample(&REFUSED[_i], NULL);
    ck_assert_int_lt(outcome.status, 0);
    ck_assert_ptr_null(outcome.table);
}
END_TEST

START_TEST(epochs_alone_notice_dates_in_another_column) {
    const sample_file file = {.header = "", "$M $E $T", "column 3 looks like the dates"};
    aelens_table_free(read_sample(&file, AELENS_TABLE_TIME).table);
}
END_TEST

START_TEST(messages_hold_no_control_characters) {
    aelens_table *table = NULL;
    char message[AELENS_MESSAGE_SIZE];
    aelens_table_read("a\n\x1B[2J\x7F\xC2\x9B\x9B\xE2\x80\xAE \xC3\x9F", "x", &table, message,
                      sizeof message);
    ck_assert_str_eq(message, "a??[2J???? \xC3\x9F: No such file or directory");
}
END_TEST

START_TEST(options_of_an_unknown_size_are_refused) {
    aelens_table_options options = aelens_table_options_default();
    aelens_table *table = NULL;
    options.size++;
    ck_assert_int_eq(aelens_table_read_with("f", "x", &options, &table, NULL, 0),
                     AELENS_INVALID_SIZE);
}
END_TEST

Suite *test_suite(void) {
    Suite *suite = suite_create("headers");
    TCase *cases = tcase_create("headers");
    tcase_add_loop_test(cases, follows_the_header, 0, LENGTH(NAMED));
    tcase_add_loop_test(cases, leaves_ordinary_files_alone, 0, LENGTH(ORDINARY));
    tcase_add_loop_test(cases, takes_the_chosen_columns_and_rows, 0, LENGTH(CHOSEN));
    tcase_add_loop_test(cases, warns_and_keeps_the_rows, 0, LENGTH(WARNED));
    tcase_add_loop_test(cases, refuses_and_names_the_cause, 0, LENGTH(REFUSED));
    tcase_add_test(cases, epochs_alone_notice_dates_in_another_column);
    tcase_add_test(cases, messages_hold_no_control_characters);
    tcase_add_test(cases, options_of_an_unknown_size_are_refused);
    suite_add_tcase(suite, cases);
    return suite;
}
