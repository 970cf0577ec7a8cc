! aelens for Fortran 2018. Compile this file with your program, and link with -laelens.
!
! Names, arguments and meanings are those of the C headers beside it, with these rules:
!  - An argument that may be null in C is optional.
!  - Lenses, curves, tables and ephemerides are type(c_ptr), as are the arrays inside a type.
!  - Text going in ends with c_null_char. aelens_string converts the text that comes back.
!  - Indices count from 0.
!
! Outputs and options have no intent, although no call changes them. With intent(in), gfortran
! assumes that nothing is written through their pointers, and goes on using stale values.
module aelens
    use, intrinsic :: iso_c_binding
    implicit none
    private :: string_from_pointer, string_from_buffer

    interface aelens_string
        module procedure string_from_pointer, string_from_buffer
    end interface

    ! status.h

    integer(c_int), parameter :: AELENS_OK = 0
    integer(c_int), parameter :: AELENS_INACCURATE = 1
    integer(c_int), parameter :: AELENS_NO_MEMORY = -1
    integer(c_int), parameter :: AELENS_CANCELLED = -2
    integer(c_int), parameter :: AELENS_UNRESOLVED = -3
    integer(c_int), parameter :: AELENS_INVALID_POINTER = -10
    integer(c_int), parameter :: AELENS_INVALID_SIZE = -11
    integer(c_int), parameter :: AELENS_INVALID_S = -12
    integer(c_int), parameter :: AELENS_INVALID_Q = -13
    integer(c_int), parameter :: AELENS_INVALID_X = -14
    integer(c_int), parameter :: AELENS_INVALID_Y = -15
    integer(c_int), parameter :: AELENS_INVALID_RHO = -16
    integer(c_int), parameter :: AELENS_INVALID_U1 = -17
    integer(c_int), parameter :: AELENS_INVALID_REL_TOL = -18
    integer(c_int), parameter :: AELENS_INVALID_ABS_TOL = -19
    integer(c_int), parameter :: AELENS_INVALID_TOLERANCES = -20
    integer(c_int), parameter :: AELENS_INVALID_THREADS = -21
    integer(c_int), parameter :: AELENS_INVALID_ISA = -22
    integer(c_int), parameter :: AELENS_INVALID_T = -23
    integer(c_int), parameter :: AELENS_INVALID_T0 = -24
    integer(c_int), parameter :: AELENS_INVALID_U0 = -25
    integer(c_int), parameter :: AELENS_INVALID_TE = -26
    integer(c_int), parameter :: AELENS_INVALID_ALPHA = -27
    integer(c_int), parameter :: AELENS_INVALID_POINTS = -28
    integer(c_int), parameter :: AELENS_INVALID_CAPACITY = -29
    integer(c_int), parameter :: AELENS_INVALID_BANDS = -30
    integer(c_int), parameter :: AELENS_INVALID_LAW = -31
    integer(c_int), parameter :: AELENS_INVALID_PROFILE = -32
    integer(c_int), parameter :: AELENS_INVALID_PROFILE_TABLE = -33
    integer(c_int), parameter :: AELENS_INVALID_U1_WITH_BANDS = -34
    integer(c_int), parameter :: AELENS_INVALID_MASS_COUNT = -35
    integer(c_int), parameter :: AELENS_INVALID_MASSES = -36
    integer(c_int), parameter :: AELENS_INVALID_MASS_POSITIONS = -37
    integer(c_int), parameter :: AELENS_NULL_LENS = -100
    integer(c_int), parameter :: AELENS_NULL_MODEL = -101
    integer(c_int), parameter :: AELENS_NULL_OUTPUT = -102
    integer(c_int), parameter :: AELENS_NULL_BANDS = -103
    integer(c_int), parameter :: AELENS_NULL_S = -104
    integer(c_int), parameter :: AELENS_NULL_Q = -105
    integer(c_int), parameter :: AELENS_NULL_X = -106
    integer(c_int), parameter :: AELENS_NULL_Y = -107
    integer(c_int), parameter :: AELENS_NULL_RHO = -108
    integer(c_int), parameter :: AELENS_NULL_T = -109
    integer(c_int), parameter :: AELENS_NULL_COMPANIONS = -110
    integer(c_int), parameter :: AELENS_INVALID_COMPANION_COUNT = -111
    integer(c_int), parameter :: AELENS_INVALID_COMPANION_S = -112
    integer(c_int), parameter :: AELENS_INVALID_COMPANION_Q = -113
    integer(c_int), parameter :: AELENS_INVALID_COMPANION_PSI = -114
    integer(c_int), parameter :: AELENS_INVALID_COMPANION_MOTION = -115
    integer(c_int), parameter :: AELENS_INVALID_PARAMETER = -120
    integer(c_int), parameter :: AELENS_INVALID_BY = -121
    integer(c_int), parameter :: AELENS_INVALID_ORIGIN = -122
    integer(c_int), parameter :: AELENS_INVALID_ORIGIN_COMPANION = -123
    integer(c_int), parameter :: AELENS_NO_SUCH_CAUSTIC = -124
    integer(c_int), parameter :: AELENS_NO_SECOND_SOURCE = -125
    integer(c_int), parameter :: AELENS_INVALID_SECOND_SOURCE = -126
    integer(c_int), parameter :: AELENS_INVALID_SOURCE = -127
    integer(c_int), parameter :: AELENS_INVALID_T0_2 = -128
    integer(c_int), parameter :: AELENS_INVALID_U0_2 = -129
    integer(c_int), parameter :: AELENS_INVALID_RHO_2 = -130
    integer(c_int), parameter :: AELENS_INVALID_FLUX_RATIO = -131
    integer(c_int), parameter :: AELENS_NO_FLUX_RATIO = -132
    integer(c_int), parameter :: AELENS_INVALID_U1_2 = -133
    integer(c_int), parameter :: AELENS_INVALID_BANDS_2 = -134
    integer(c_int), parameter :: AELENS_INVALID_XI_PERIOD = -135
    integer(c_int), parameter :: AELENS_INVALID_XI_SEMI_MAJOR = -136
    integer(c_int), parameter :: AELENS_INVALID_XI_NODE = -137
    integer(c_int), parameter :: AELENS_INVALID_XI_INCLINATION = -138
    integer(c_int), parameter :: AELENS_INVALID_XI_PHASE = -139
    integer(c_int), parameter :: AELENS_INVALID_XI_ECCENTRICITY = -140
    integer(c_int), parameter :: AELENS_INVALID_XI_PERIAPSIS = -141
    integer(c_int), parameter :: AELENS_INVALID_T0_XI = -142
    integer(c_int), parameter :: AELENS_INVALID_Q_SOURCE = -143
    integer(c_int), parameter :: AELENS_INVALID_XALLARAP = -144
    integer(c_int), parameter :: AELENS_NULL_SKY_FRAME = -145
    integer(c_int), parameter :: AELENS_INVALID_SKY_FRAME = -146
    integer(c_int), parameter :: AELENS_NO_DIRECTION = -147
    integer(c_int), parameter :: AELENS_INVALID_THETAE = -148
    integer(c_int), parameter :: AELENS_INVALID_MUN = -149
    integer(c_int), parameter :: AELENS_INVALID_MUE = -150
    integer(c_int), parameter :: AELENS_INVALID_PIS = -151
    integer(c_int), parameter :: AELENS_INVALID_NORTH0 = -152
    integer(c_int), parameter :: AELENS_INVALID_EAST0 = -153
    integer(c_int), parameter :: AELENS_INVALID_BLEND_RATIO = -154
    integer(c_int), parameter :: AELENS_INVALID_LENS_FLUX_RATIO = -155
    integer(c_int), parameter :: AELENS_INVALID_CONVERGENCE = -160
    integer(c_int), parameter :: AELENS_INVALID_SHEAR = -161
    integer(c_int), parameter :: AELENS_END_OF_TABLE = 40
    integer(c_int), parameter :: AELENS_DEGENERATE_FLUXES = 41
    integer(c_int), parameter :: AELENS_DEGENERATE_SOURCES = 42
    integer(c_int), parameter :: AELENS_UNREADABLE_FILE = -40
    integer(c_int), parameter :: AELENS_INVALID_TABLE = -41
    integer(c_int), parameter :: AELENS_INVALID_COLUMNS = -42
    integer(c_int), parameter :: AELENS_INVALID_KIND = -43
    integer(c_int), parameter :: AELENS_INVALID_MAG = -44
    integer(c_int), parameter :: AELENS_INVALID_MAG_ERROR = -45
    integer(c_int), parameter :: AELENS_INVALID_FLUX = -46
    integer(c_int), parameter :: AELENS_INVALID_FLUX_ERROR = -47
    integer(c_int), parameter :: AELENS_INVALID_MODEL_VALUE = -48
    integer(c_int), parameter :: AELENS_INVALID_FLUX_RANGE = -49
    integer(c_int), parameter :: AELENS_NO_DATA = -50
    integer(c_int), parameter :: AELENS_INVALID_SELECTION = -51
    integer(c_int), parameter :: AELENS_INVALID_DERIVATIVES = -59
    integer(c_int), parameter :: AELENS_INVALID_BLEND_FLUX = -180
    integer(c_int), parameter :: AELENS_INVALID_MIN_BLEND_FLUX = -181
    integer(c_int), parameter :: AELENS_INVALID_MIN_SOURCE_FLUX = -182
    integer(c_int), parameter :: AELENS_VBM_NOT_FINITE = 190
    integer(c_int), parameter :: AELENS_VBM_DIFFERS = 191
    integer(c_int), parameter :: AELENS_INVALID_VBM_ARGUMENTS = -190
    integer(c_int), parameter :: AELENS_VBM_NO_TARGET = -191
    integer(c_int), parameter :: AELENS_INVALID_VBM_SATELLITE = -192
    integer(c_int), parameter :: AELENS_VBM_NO_GEOMETRY = -193
    integer(c_int), parameter :: AELENS_NO_COEFFICIENTS = -90
    integer(c_int), parameter :: AELENS_INVALID_COEFFICIENTS = -91
    integer(c_int), parameter :: AELENS_ZERO_POLYNOMIAL = -92
    integer(c_int), parameter :: AELENS_INVALID_TOLERANCE = -93
    integer(c_int), parameter :: AELENS_INVALID_MAX_ITERATIONS = -94
    integer(c_int), parameter :: AELENS_INVALID_START = -95
    integer(c_int), parameter :: AELENS_INVALID_GUESSES = -96
    integer(c_int), parameter :: AELENS_ROOT_OUT_OF_RANGE = -97
    integer(c_int), parameter :: AELENS_INVALID_PIEN = -60
    integer(c_int), parameter :: AELENS_INVALID_PIEE = -61
    integer(c_int), parameter :: AELENS_INVALID_PARALLAX = -62
    integer(c_int), parameter :: AELENS_INVALID_SITE = -170
    integer(c_int), parameter :: AELENS_INVALID_SITE_LONGITUDE = -171
    integer(c_int), parameter :: AELENS_INVALID_SITE_LATITUDE = -172
    integer(c_int), parameter :: AELENS_INVALID_SITE_HEIGHT = -173
    integer(c_int), parameter :: AELENS_SITE_AND_SATELLITE = -174
    integer(c_int), parameter :: AELENS_INVALID_OFFSET = -63
    integer(c_int), parameter :: AELENS_INVALID_ORBIT = -64
    integer(c_int), parameter :: AELENS_INVALID_T0_KEP = -65
    integer(c_int), parameter :: AELENS_INVALID_DS_DT = -66
    integer(c_int), parameter :: AELENS_INVALID_DALPHA_DT = -67
    integer(c_int), parameter :: AELENS_INVALID_DSZ_DT = -68
    integer(c_int), parameter :: AELENS_INVALID_SZ = -69
    integer(c_int), parameter :: AELENS_INVALID_SEMI_MAJOR = -70
    integer(c_int), parameter :: AELENS_INVALID_MOTION = -71
    integer(c_int), parameter :: AELENS_INVALID_RA = -72
    integer(c_int), parameter :: AELENS_INVALID_DEC = -73
    integer(c_int), parameter :: AELENS_INVALID_COORDINATES = -74
    integer(c_int), parameter :: AELENS_INVALID_TIME_SCALE = -75
    integer(c_int), parameter :: AELENS_INVALID_TIME_OFFSET = -76
    integer(c_int), parameter :: AELENS_INVALID_T0_PAR = -77
    integer(c_int), parameter :: AELENS_INVALID_DATE = -78
    integer(c_int), parameter :: AELENS_INVALID_POSITIONS = -79
    integer(c_int), parameter :: AELENS_INVALID_EPHEMERIS = -80
    integer(c_int), parameter :: AELENS_INVALID_EPHEMERIS_SPAN = -81
    integer(c_int), parameter :: AELENS_INVALID_FILE = -82
    integer(c_int), parameter :: AELENS_INVALID_HORIZONS_MARKERS = -83
    integer(c_int), parameter :: AELENS_INVALID_HORIZONS_CENTER = -84
    integer(c_int), parameter :: AELENS_INVALID_HORIZONS_COLUMNS = -85
    integer(c_int), parameter :: AELENS_INVALID_HORIZONS_FRAME = -86
    integer(c_int), parameter :: AELENS_INVALID_HORIZONS_ROW = -87
    integer(c_int), parameter :: AELENS_INVALID_HORIZONS_TEXT = -88
    integer(c_int), parameter :: AELENS_INVALID_CENTER = -52
    integer(c_int), parameter :: AELENS_WRONG_CENTER = -53
    integer(c_int), parameter :: AELENS_NOT_GEOCENTRIC = -54
    integer(c_int), parameter :: AELENS_NOT_CARTESIAN = -55
    integer(c_int), parameter :: AELENS_NOT_EQUATORIAL = -56

    interface
        function aelens_status_name(status) bind(c)
            import
            integer(c_int), value :: status
            type(c_ptr) :: aelens_status_name
        end function

        function aelens_status_message(status) bind(c)
            import
            integer(c_int), value :: status
            type(c_ptr) :: aelens_status_message
        end function

        function aelens_version() bind(c)
            import
            type(c_ptr) :: aelens_version
        end function
    end interface

    ! options.h

    integer(c_int), parameter :: AELENS_ISA_AUTO = 0
    integer(c_int), parameter :: AELENS_ISA_BASELINE = 1
    integer(c_int), parameter :: AELENS_ISA_AVX2 = 2
    integer(c_int), parameter :: AELENS_ISA_AVX512 = 3
    integer(c_int), parameter :: AELENS_ISA_BASELINE8 = 4

    integer(c_int), parameter :: AELENS_LAW_LINEAR = 0
    integer(c_int), parameter :: AELENS_LAW_GAMMA = 1
    integer(c_int), parameter :: AELENS_LAW_QUADRATIC = 2
    integer(c_int), parameter :: AELENS_LAW_SQUARE_ROOT = 3
    integer(c_int), parameter :: AELENS_LAW_LOGARITHMIC = 4
    integer(c_int), parameter :: AELENS_LAW_TABLE = 5

    integer(c_int), parameter :: AELENS_MAX_BANDS = 16

    type, bind(c) :: aelens_darkening
        integer(c_size_t) :: size
        integer(c_int) :: law
        real(c_double) :: u1, u2
        integer(c_size_t) :: table_count
        type(c_ptr) :: mu
        type(c_ptr) :: intensity
    end type

    type, bind(c) :: aelens_options
        integer(c_size_t) :: size
        real(c_double) :: rel_tol
        real(c_double) :: abs_tol
        real(c_double) :: u1
        integer(c_int) :: threads
        integer(c_int) :: isa
        integer(c_int) :: shortcut
        integer(c_size_t) :: band_count
        type(c_ptr) :: bands
        type(c_funptr) :: progress
        type(c_ptr) :: progress_context
        real(c_double) :: u1_2
        type(c_ptr) :: bands_2
    end type

    abstract interface
        function aelens_progress(context, done, total) bind(c)
            import
            type(c_ptr), value :: context
            integer(c_size_t), value :: done, total
            integer(c_int) :: aelens_progress
        end function
    end interface

    interface
        function aelens_isa_name(isa) bind(c)
            import
            integer(c_int), value :: isa
            type(c_ptr) :: aelens_isa_name
        end function

        function aelens_isa_available(isa) bind(c)
            import
            integer(c_int), value :: isa
            integer(c_int) :: aelens_isa_available
        end function

        function aelens_isa_best() bind(c)
            import
            integer(c_int) :: aelens_isa_best
        end function

        function aelens_options_init(options, size) bind(c)
            import
            type(aelens_options), intent(out) :: options
            integer(c_size_t), value :: size
            integer(c_int) :: aelens_options_init
        end function

        function aelens_darkening_init(darkening, size) bind(c)
            import
            type(aelens_darkening), intent(out) :: darkening
            integer(c_size_t), value :: size
            integer(c_int) :: aelens_darkening_init
        end function
    end interface

    ! lens.h

    integer(c_int), parameter :: AELENS_MAX_MASSES = 10

    interface
        function aelens_lens_create_binary(s, q, lens) bind(c)
            import
            real(c_double), value :: s, q
            type(c_ptr), intent(out) :: lens
            integer(c_int) :: aelens_lens_create_binary
        end function

        function aelens_lens_create(count, mass, x, y, lens) bind(c)
            import
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: mass(*), x(*), y(*)
            type(c_ptr), intent(out) :: lens
            integer(c_int) :: aelens_lens_create
        end function

        function aelens_lens_create_sheared(masses, convergence, shear_re, shear_im, lens) bind(c)
            import
            type(c_ptr), value :: masses
            real(c_double), value :: convergence, shear_re, shear_im
            type(c_ptr), intent(out) :: lens
            integer(c_int) :: aelens_lens_create_sheared
        end function

        function aelens_lens_sheet(lens, convergence, shear_re, shear_im) bind(c)
            import
            type(c_ptr), value :: lens
            real(c_double), intent(out) :: convergence, shear_re, shear_im
            integer(c_int) :: aelens_lens_sheet
        end function

        function aelens_lens_masses(lens, capacity, mass, x, y) bind(c)
            import
            type(c_ptr), value :: lens
            integer(c_size_t), value :: capacity
            real(c_double), intent(out), optional :: mass(*), x(*), y(*)
            integer(c_size_t) :: aelens_lens_masses
        end function

        subroutine aelens_lens_free(lens) bind(c)
            import
            type(c_ptr), value :: lens
        end subroutine
    end interface

    ! magnification.h

    type, bind(c) :: aelens_result
        real(c_double) :: magnification
        real(c_double) :: error
        integer(c_int) :: status
    end type

    type, bind(c) :: aelens_output
        integer(c_size_t) :: size
        type(c_ptr) :: magnification
        type(c_ptr) :: error
        type(c_ptr) :: status
        type(c_ptr) :: x, y, s
        type(c_ptr) :: centroid_x, centroid_y, centroid_error
        type(c_ptr) :: d_x, d_y, d_s, d_q, d_rho, d_u1, d_u2
        type(c_ptr) :: d_t0, d_u0, d_tE, d_alpha, d_piEN, d_piEE
        type(c_ptr) :: d_ds_dt, d_dalpha_dt, d_dsz_dt, d_sz, d_semi_major
        type(c_ptr) :: d_error, d_status
        type(c_ptr) :: d_companions, d_masses
        integer(c_int) :: source
        integer(c_size_t) :: by_count
        type(c_ptr) :: by
        type(c_ptr) :: jacobian, centroid_x_jacobian, centroid_y_jacobian
        type(c_ptr) :: images_north, images_east, lens_north, lens_east, north, east
        type(c_ptr) :: sky_error
        type(c_ptr) :: north_jacobian, east_jacobian
        type(c_ptr) :: d_convergence, d_shear_re, d_shear_im
    end type

    interface
        function aelens_output_init(output, size) bind(c)
            import
            type(aelens_output), intent(out) :: output
            integer(c_size_t), value :: size
            integer(c_int) :: aelens_output_init
        end function

        function aelens_magnification(s, q, x, y, rho, options) bind(c)
            import
            real(c_double), value :: s, q, x, y, rho
            type(aelens_options), optional :: options
            type(aelens_result) :: aelens_magnification
        end function

        function aelens_lens_magnification(lens, x, y, rho, options) bind(c)
            import
            type(c_ptr), value :: lens
            real(c_double), value :: x, y, rho
            type(aelens_options), optional :: options
            type(aelens_result) :: aelens_lens_magnification
        end function

        function aelens_magnifications(count, s, q, x, y, rho, options, output) bind(c)
            import
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: s(*), q(*), x(*), y(*), rho(*)
            type(aelens_options), optional :: options
            type(aelens_output) :: output
            integer(c_int) :: aelens_magnifications
        end function

        function aelens_lens_magnifications(lens, count, x, y, rho, options, output) bind(c)
            import
            type(c_ptr), value :: lens
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: x(*), y(*)
            real(c_double), value :: rho
            type(aelens_options), optional :: options
            type(aelens_output) :: output
            integer(c_int) :: aelens_lens_magnifications
        end function
    end interface

    ! model.h

    integer(c_int), parameter :: AELENS_ORBIT_LINEAR = 0
    integer(c_int), parameter :: AELENS_ORBIT_CIRCULAR = 1
    integer(c_int), parameter :: AELENS_ORBIT_KEPLERIAN = 2

    integer(c_int), parameter :: AELENS_COMPANION_AT_REST = 0
    integer(c_int), parameter :: AELENS_COMPANION_COPLANAR = 1

    integer(c_int), parameter :: AELENS_ORIGIN_CENTER_OF_MASS = 0
    integer(c_int), parameter :: AELENS_ORIGIN_PRIMARY = 1
    integer(c_int), parameter :: AELENS_ORIGIN_COMPANION = 2
    integer(c_int), parameter :: AELENS_ORIGIN_CENTRAL_CAUSTIC = 3
    integer(c_int), parameter :: AELENS_ORIGIN_COMPANION_CAUSTIC = 4
    integer(c_int), parameter :: AELENS_ORIGIN_UPPER_CAUSTIC = 5
    integer(c_int), parameter :: AELENS_ORIGIN_LOWER_CAUSTIC = 6

    type, bind(c) :: aelens_companion
        integer(c_size_t) :: size
        real(c_double) :: s, q, psi
        integer(c_int) :: motion
    end type

    type, bind(c) :: aelens_model
        integer(c_size_t) :: size
        real(c_double) :: s, q
        real(c_double) :: rho
        real(c_double) :: t0
        real(c_double) :: u0
        real(c_double) :: tE
        real(c_double) :: alpha
        real(c_double) :: piEN, piEE
        integer(c_int) :: orbit
        real(c_double) :: t0_kep
        real(c_double) :: ds_dt
        real(c_double) :: dalpha_dt
        real(c_double) :: dsz_dt
        real(c_double) :: sz
        real(c_double) :: semi_major
        integer(c_size_t) :: companion_count
        type(c_ptr) :: companions
        integer(c_int) :: origin, origin_companion
        real(c_double) :: t0_2, u0_2, rho_2, flux_ratio
        real(c_double) :: xi_period, xi_semi_major, xi_node, xi_inclination, xi_phase
        real(c_double) :: xi_eccentricity, xi_periapsis, t0_xi, q_source
        real(c_double) :: thetaE, muN, muE, piS, north0, east0, blend_ratio, lens_flux_ratio
        real(c_double) :: convergence, shear_re, shear_im
    end type

    interface
        function aelens_model_init(model, size) bind(c)
            import
            type(aelens_model), intent(out) :: model
            integer(c_size_t), value :: size
            integer(c_int) :: aelens_model_init
        end function

        function aelens_origin_name(origin) bind(c)
            import
            integer(c_int), value :: origin
            type(c_ptr) :: aelens_origin_name
        end function

        function aelens_companion_init(companion, size) bind(c)
            import
            type(aelens_companion), intent(out) :: companion
            integer(c_size_t), value :: size
            integer(c_int) :: aelens_companion_init
        end function

        function aelens_lens_create_at(model, t, lens) bind(c)
            import
            type(aelens_model), intent(in) :: model
            real(c_double), value :: t
            type(c_ptr), intent(out) :: lens
            integer(c_int) :: aelens_lens_create_at
        end function

        function aelens_light_curve(model, count, t, options, output) bind(c)
            import
            type(aelens_model), intent(in) :: model
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: t(*)
            type(aelens_options), optional :: options
            type(aelens_output) :: output
            integer(c_int) :: aelens_light_curve
        end function

        function aelens_light_curve_parallax(model, count, t, north, east, options, output) bind(c)
            import
            type(aelens_model), intent(in) :: model
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: t(*), north(*), east(*)
            type(aelens_options), optional :: options
            type(aelens_output) :: output
            integer(c_int) :: aelens_light_curve_parallax
        end function
    end interface

    ! parameters.h

    integer(c_int), parameter :: AELENS_TRAIT_FIELD = 1
    integer(c_int), parameter :: AELENS_TRAIT_SCALE = 2
    integer(c_int), parameter :: AELENS_TRAIT_DATE = 4
    integer(c_int), parameter :: AELENS_TRAIT_REFERENCE = 8

    interface
        function aelens_parameter_name(number) bind(c)
            import
            integer(c_int), value :: number
            type(c_ptr) :: aelens_parameter_name
        end function

        function aelens_parameter_number(name) bind(c)
            import
            character(kind=c_char), intent(in) :: name(*)
            integer(c_int) :: aelens_parameter_number
        end function

        function aelens_parameter_summary(number) bind(c)
            import
            integer(c_int), value :: number
            type(c_ptr) :: aelens_parameter_summary
        end function

        function aelens_parameter_unit(number) bind(c)
            import
            integer(c_int), value :: number
            type(c_ptr) :: aelens_parameter_unit
        end function

        function aelens_parameter_effect(number) bind(c)
            import
            integer(c_int), value :: number
            type(c_ptr) :: aelens_parameter_effect
        end function

        function aelens_parameter_traits(number) bind(c)
            import
            integer(c_int), value :: number
            integer(c_int) :: aelens_parameter_traits
        end function

        function aelens_model_set(model, number, value) bind(c)
            import
            type(aelens_model), intent(inout) :: model
            integer(c_int), value :: number
            real(c_double), value :: value
            integer(c_int) :: aelens_model_set
        end function

        function aelens_model_get(model, number) bind(c)
            import
            type(aelens_model), intent(in) :: model
            integer(c_int), value :: number
            real(c_double) :: aelens_model_get
        end function
    end interface

    ! table.h

    character(*), parameter :: AELENS_TABLE_TIME = "time|t|jd|hjd|bjd|mjd|bjd_tdb"

    integer(c_int), parameter :: AELENS_TABLE_MAX_LINE = 65536
    integer(c_int), parameter :: AELENS_TABLE_MAX_COLUMNS = 16
    integer(c_int), parameter :: AELENS_MESSAGE_SIZE = 1024

    type, bind(c) :: aelens_table_options
        integer(c_size_t) :: size
        type(c_ptr) :: columns
        type(c_ptr) :: filter
        integer(c_int) :: skip_bad_rows
        type(c_funptr) :: source
        type(c_ptr) :: source_context
    end type

    abstract interface
        function aelens_table_source(context, buffer, capacity) bind(c)
            import
            type(c_ptr), value :: context
            character(kind=c_char), intent(out) :: buffer(*)
            integer(c_size_t), value :: capacity
            integer(c_ptrdiff_t) :: aelens_table_source
        end function
    end interface

    interface
        function aelens_table_read(path, columns, table, message, capacity) bind(c)
            import
            character(kind=c_char), intent(in) :: path(*), columns(*)
            type(c_ptr), intent(out) :: table
            character(kind=c_char), intent(out), optional :: message(*)
            integer(c_size_t), value :: capacity
            integer(c_int) :: aelens_table_read
        end function

        function aelens_table_options_init(options, size) bind(c)
            import
            type(aelens_table_options), intent(out) :: options
            integer(c_size_t), value :: size
            integer(c_int) :: aelens_table_options_init
        end function

        function aelens_table_read_with(path, columns, options, table, message, capacity) bind(c)
            import
            character(kind=c_char), intent(in) :: path(*), columns(*)
            type(aelens_table_options), optional :: options
            type(c_ptr), intent(out) :: table
            character(kind=c_char), intent(out), optional :: message(*)
            integer(c_size_t), value :: capacity
            integer(c_int) :: aelens_table_read_with
        end function

        function aelens_table_rows(table) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_size_t) :: aelens_table_rows
        end function

        function aelens_table_column(table, column) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_size_t), value :: column
            type(c_ptr) :: aelens_table_column
        end function

        function aelens_table_line(table, row) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_size_t), value :: row
            integer(c_size_t) :: aelens_table_line
        end function

        function aelens_table_warning(table, index) bind(c)
            import
            type(c_ptr), value :: table
            integer(c_size_t), value :: index
            type(c_ptr) :: aelens_table_warning
        end function

        subroutine aelens_table_free(table) bind(c)
            import
            type(c_ptr), value :: table
        end subroutine

        function aelens_table_reader_create(source, context, name, columns, reader) bind(c)
            import
            type(c_funptr), value :: source
            type(c_ptr), value :: context
            character(kind=c_char), intent(in) :: name(*), columns(*)
            type(c_ptr), intent(out) :: reader
            integer(c_int) :: aelens_table_reader_create
        end function

        function aelens_table_reader_next(reader, values) bind(c)
            import
            type(c_ptr), value :: reader
            real(c_double), intent(out) :: values(*)
            integer(c_int) :: aelens_table_reader_next
        end function

        function aelens_table_reader_rest(reader, table) bind(c)
            import
            type(c_ptr), value :: reader
            type(c_ptr), intent(out) :: table
            integer(c_int) :: aelens_table_reader_rest
        end function

        function aelens_table_reader_line(reader) bind(c)
            import
            type(c_ptr), value :: reader
            integer(c_size_t) :: aelens_table_reader_line
        end function

        function aelens_table_reader_fields(reader) bind(c)
            import
            type(c_ptr), value :: reader
            integer(c_size_t) :: aelens_table_reader_fields
        end function

        function aelens_table_reader_message(reader) bind(c)
            import
            type(c_ptr), value :: reader
            type(c_ptr) :: aelens_table_reader_message
        end function

        subroutine aelens_make_printable(text) bind(c)
            import
            character(kind=c_char), intent(inout) :: text(*)
        end subroutine

        subroutine aelens_table_reader_free(reader) bind(c)
            import
            type(c_ptr), value :: reader
        end subroutine
    end interface

    ! parallax.h

    integer(c_int), parameter :: AELENS_TIME_JD_UTC = 1
    integer(c_int), parameter :: AELENS_TIME_JD_TDB = 2
    integer(c_int), parameter :: AELENS_TIME_HJD_UTC = 3
    integer(c_int), parameter :: AELENS_TIME_HJD_TDB = 4
    integer(c_int), parameter :: AELENS_TIME_BJD_UTC = 5
    integer(c_int), parameter :: AELENS_TIME_BJD_TDB = 6

    integer(c_int), parameter :: AELENS_CENTER_AUTO = 0
    integer(c_int), parameter :: AELENS_CENTER_GEOCENTRIC = 1
    integer(c_int), parameter :: AELENS_CENTER_BARYCENTRIC = 2
    integer(c_int), parameter :: AELENS_CENTER_HELIOCENTRIC = 3

    type, bind(c) :: aelens_parallax
        integer(c_size_t) :: size
        real(c_double) :: ra, dec
        real(c_double) :: t0_par
        integer(c_int) :: time_scale
        real(c_double) :: time_offset
        type(c_ptr) :: ephemeris
        type(c_ptr) :: positions
        real(c_double) :: site_longitude, site_latitude
        real(c_double) :: site_height
    end type

    interface
        function aelens_time_scale_name(time_scale) bind(c)
            import
            integer(c_int), value :: time_scale
            type(c_ptr) :: aelens_time_scale_name
        end function

        function aelens_parse_coordinates(text, ra, dec) bind(c)
            import
            character(kind=c_char), intent(in) :: text(*)
            real(c_double), intent(out) :: ra, dec
            integer(c_int) :: aelens_parse_coordinates
        end function

        function aelens_parse_site(text, longitude, latitude, height) bind(c)
            import
            character(kind=c_char), intent(in) :: text(*)
            real(c_double), intent(out) :: longitude, latitude, height
            integer(c_int) :: aelens_parse_site
        end function

        function aelens_ephemeris_create(count, t, positions, time_scale, ephemeris) bind(c)
            import
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: t(*), positions(*)
            integer(c_int), value :: time_scale
            type(c_ptr), intent(out) :: ephemeris
            integer(c_int) :: aelens_ephemeris_create
        end function

        function aelens_center_name(center) bind(c)
            import
            integer(c_int), value :: center
            type(c_ptr) :: aelens_center_name
        end function

        function aelens_ephemeris_create_about(count, t, positions, time_scale, center, &
                ephemeris) bind(c)
            import
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: t(*), positions(*)
            integer(c_int), value :: time_scale, center
            type(c_ptr), intent(out) :: ephemeris
            integer(c_int) :: aelens_ephemeris_create_about
        end function

        function aelens_ephemeris_read_with(path, center, options, ephemeris, message, &
                capacity) bind(c)
            import
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int), value :: center
            type(aelens_table_options), optional :: options
            type(c_ptr), intent(out) :: ephemeris
            character(kind=c_char), intent(out), optional :: message(*)
            integer(c_size_t), value :: capacity
            integer(c_int) :: aelens_ephemeris_read_with
        end function

        function aelens_ephemeris_read(path, ephemeris, line) bind(c)
            import
            character(kind=c_char), intent(in) :: path(*)
            type(c_ptr), intent(out) :: ephemeris
            integer(c_size_t), intent(out), optional :: line
            integer(c_int) :: aelens_ephemeris_read
        end function

        function aelens_ephemeris_parse(text, length, ephemeris, line) bind(c)
            import
            character(kind=c_char), intent(in) :: text(*)
            integer(c_size_t), value :: length
            type(c_ptr), intent(out) :: ephemeris
            integer(c_size_t), intent(out), optional :: line
            integer(c_int) :: aelens_ephemeris_parse
        end function

        function aelens_ephemeris_span(ephemeris, first, last) bind(c)
            import
            type(c_ptr), value :: ephemeris
            real(c_double), intent(out) :: first, last
            integer(c_int) :: aelens_ephemeris_span
        end function

        subroutine aelens_ephemeris_free(ephemeris) bind(c)
            import
            type(c_ptr), value :: ephemeris
        end subroutine

        function aelens_parallax_init(parallax, size) bind(c)
            import
            type(aelens_parallax), intent(out) :: parallax
            integer(c_size_t), value :: size
            integer(c_int) :: aelens_parallax_init
        end function

        function aelens_parallax_offsets(parallax, count, t, north, east, status) bind(c)
            import
            type(aelens_parallax), intent(in) :: parallax
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: t(*)
            real(c_double), intent(out) :: north(*), east(*)
            integer(c_int), intent(out), optional :: status(*)
            integer(c_int) :: aelens_parallax_offsets
        end function
    end interface

    ! astrometry.h

    type, bind(c) :: aelens_sky_frame
        integer(c_size_t) :: size
        real(c_double) :: t0_par
        real(c_double) :: velocity_north, velocity_east
    end type

    interface
        function aelens_sky_frame_init(frame, size) bind(c)
            import
            type(aelens_sky_frame), intent(out) :: frame
            integer(c_size_t), value :: size
            integer(c_int) :: aelens_sky_frame_init
        end function

        function aelens_parallax_frame(parallax, frame) bind(c)
            import
            type(aelens_parallax), intent(in) :: parallax
            type(aelens_sky_frame), intent(inout) :: frame
            integer(c_int) :: aelens_parallax_frame
        end function

        function aelens_light_curve_sky(model, frame, count, t, north, east, options, output) &
            bind(c)
            import
            type(aelens_model), intent(in) :: model
            type(aelens_sky_frame), intent(in) :: frame
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: t(*), north(*), east(*)
            type(aelens_options), optional :: options
            type(aelens_output) :: output
            integer(c_int) :: aelens_light_curve_sky
        end function
    end interface

    ! geometry.h

    integer(c_int), parameter :: AELENS_BINARY_MAX_IMAGES = 5
    integer(c_int), parameter :: AELENS_MAX_IMAGES = 5 * AELENS_MAX_MASSES - 1

    integer(c_int), parameter :: AELENS_MIN_POINTS = 8
    integer(c_int), parameter :: AELENS_MAX_POINTS = 10000000

    type, bind(c) :: aelens_image
        real(c_double) :: x, y
        real(c_double) :: magnification
        integer(c_int) :: parity
    end type

    interface
        function aelens_images(lens, x, y, capacity, images, count) bind(c)
            import
            type(c_ptr), value :: lens
            real(c_double), value :: x, y
            integer(c_size_t), value :: capacity
            type(aelens_image), intent(out) :: images(*)
            integer(c_size_t), intent(out) :: count
            integer(c_int) :: aelens_images
        end function

        function aelens_contours(lens, x, y, rho, points, contours) bind(c)
            import
            type(c_ptr), value :: lens
            real(c_double), value :: x, y, rho
            integer(c_size_t), value :: points
            type(c_ptr), intent(out) :: contours
            integer(c_int) :: aelens_contours
        end function

        function aelens_caustics(lens, points, caustics) bind(c)
            import
            type(c_ptr), value :: lens
            integer(c_size_t), value :: points
            type(c_ptr), intent(out) :: caustics
            integer(c_int) :: aelens_caustics
        end function

        function aelens_critical_curves(lens, points, critical_curves) bind(c)
            import
            type(c_ptr), value :: lens
            integer(c_size_t), value :: points
            type(c_ptr), intent(out) :: critical_curves
            integer(c_int) :: aelens_critical_curves
        end function

        function aelens_curves_count(curves) bind(c)
            import
            type(c_ptr), value :: curves
            integer(c_size_t) :: aelens_curves_count
        end function

        function aelens_curves_length(curves, index) bind(c)
            import
            type(c_ptr), value :: curves
            integer(c_size_t), value :: index
            integer(c_size_t) :: aelens_curves_length
        end function

        function aelens_curves_x(curves, index) bind(c)
            import
            type(c_ptr), value :: curves
            integer(c_size_t), value :: index
            type(c_ptr) :: aelens_curves_x
        end function

        function aelens_curves_y(curves, index) bind(c)
            import
            type(c_ptr), value :: curves
            integer(c_size_t), value :: index
            type(c_ptr) :: aelens_curves_y
        end function

        function aelens_curves_cusp_count(curves, index) bind(c)
            import
            type(c_ptr), value :: curves
            integer(c_size_t), value :: index
            integer(c_size_t) :: aelens_curves_cusp_count
        end function

        function aelens_curves_cusps(curves, index) bind(c)
            import
            type(c_ptr), value :: curves
            integer(c_size_t), value :: index
            type(c_ptr) :: aelens_curves_cusps
        end function

        subroutine aelens_curves_free(curves) bind(c)
            import
            type(c_ptr), value :: curves
        end subroutine
    end interface

    ! photometry.h

    real(c_double), parameter :: AELENS_ZERO_POINT = 22

    integer(c_int), parameter :: AELENS_PHOTOMETRY_MAG = 0
    integer(c_int), parameter :: AELENS_PHOTOMETRY_FLUX = 1

    type, bind(c) :: aelens_flux_fit
        real(c_double) :: source_flux, blend_flux
        real(c_double) :: chi2
    end type

    type, bind(c) :: aelens_flux_problem
        integer(c_size_t) :: size
        integer(c_size_t) :: count
        type(c_ptr) :: flux, flux_error
        type(c_ptr) :: magnification, magnification_2
        real(c_double) :: blend_flux, min_blend_flux, min_source_flux
        integer(c_size_t) :: parameter_count
        type(c_ptr) :: derivatives, derivatives_2
    end type

    type, bind(c) :: aelens_flux_solution
        integer(c_size_t) :: size
        real(c_double) :: source_flux, source_flux_2, blend_flux
        real(c_double) :: chi2
        type(c_ptr) :: residuals, jacobian
    end type

    interface
        function aelens_mag_to_flux(count, mag, mag_error, flux, flux_error) bind(c)
            import
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: mag(*), mag_error(*)
            real(c_double), intent(out) :: flux(*), flux_error(*)
            integer(c_int) :: aelens_mag_to_flux
        end function

        function aelens_photometry_read(path, kind, table, message, capacity) bind(c)
            import
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int), value :: kind
            type(c_ptr), intent(out) :: table
            character(kind=c_char), intent(out), optional :: message(*)
            integer(c_size_t), value :: capacity
            integer(c_int) :: aelens_photometry_read
        end function

        function aelens_photometry_read_with(path, kind, options, table, message, capacity) bind(c)
            import
            character(kind=c_char), intent(in) :: path(*)
            integer(c_int), value :: kind
            type(aelens_table_options), optional :: options
            type(c_ptr), intent(out) :: table
            character(kind=c_char), intent(out), optional :: message(*)
            integer(c_size_t), value :: capacity
            integer(c_int) :: aelens_photometry_read_with
        end function

        function aelens_fit_fluxes(count, magnification, flux, flux_error, fit, residuals) bind(c)
            import
            integer(c_size_t), value :: count
            real(c_double), intent(in) :: magnification(*), flux(*), flux_error(*)
            type(aelens_flux_fit), intent(out) :: fit
            real(c_double), intent(out), optional :: residuals(*)
            integer(c_int) :: aelens_fit_fluxes
        end function

        function aelens_residual_jacobian(count, magnification, flux, flux_error, &
                parameter_count, derivatives, jacobian) bind(c)
            import
            integer(c_size_t), value :: count, parameter_count
            real(c_double), intent(in) :: magnification(*), flux(*), flux_error(*), &
                    derivatives(*)
            real(c_double), intent(inout) :: jacobian(*)
            integer(c_int) :: aelens_residual_jacobian
        end function

        function aelens_flux_problem_init(problem, size) bind(c)
            import
            type(aelens_flux_problem), intent(out) :: problem
            integer(c_size_t), value :: size
            integer(c_int) :: aelens_flux_problem_init
        end function

        function aelens_flux_solution_init(solution, size) bind(c)
            import
            type(aelens_flux_solution), intent(out) :: solution
            integer(c_size_t), value :: size
            integer(c_int) :: aelens_flux_solution_init
        end function

        function aelens_solve_fluxes(problem, solution) bind(c)
            import
            type(aelens_flux_problem), intent(in) :: problem
            type(aelens_flux_solution), intent(inout) :: solution
            integer(c_int) :: aelens_solve_fluxes
        end function
    end interface

    ! polynomial.h

    integer(c_int), parameter :: AELENS_START_POLYGON = 0
    integer(c_int), parameter :: AELENS_START_PAPER = 1

    type, bind(c) :: aelens_roots_options
        integer(c_size_t) :: size
        real(c_double) :: tolerance
        integer(c_int) :: max_iterations
        integer(c_int) :: start
        integer(c_int64_t) :: seed
        integer(c_size_t) :: guess_count
        type(c_ptr) :: guesses
        type(c_funptr) :: progress
        type(c_ptr) :: progress_context
    end type

    type, bind(c) :: aelens_roots_result
        integer(c_size_t) :: degree
        real(c_double) :: backward_error
        integer(c_int) :: iterations
        integer(c_int) :: status
    end type

    interface
        function aelens_start_name(start) bind(c)
            import
            integer(c_int), value :: start
            type(c_ptr) :: aelens_start_name
        end function

        function aelens_roots_options_init(options, size) bind(c)
            import
            type(aelens_roots_options), intent(out) :: options
            integer(c_size_t), value :: size
            integer(c_int) :: aelens_roots_options_init
        end function

        function aelens_roots(count, coefficients, options, roots) bind(c)
            import
            integer(c_size_t), value :: count
            complex(c_double_complex), intent(in) :: coefficients(*)
            type(aelens_roots_options), optional :: options
            complex(c_double_complex), intent(inout) :: roots(*)
            type(aelens_roots_result) :: aelens_roots
        end function
    end interface

contains

    function aelens_options_default() result(options)
        type(aelens_options) :: options
        integer(c_int) :: ignored
        ignored = aelens_options_init(options, c_sizeof(options))
    end function

    function aelens_darkening_default() result(darkening)
        type(aelens_darkening) :: darkening
        integer(c_int) :: ignored
        ignored = aelens_darkening_init(darkening, c_sizeof(darkening))
    end function

    function aelens_output_default() result(output)
        type(aelens_output) :: output
        integer(c_int) :: ignored
        ignored = aelens_output_init(output, c_sizeof(output))
    end function

    function aelens_model_default() result(model)
        type(aelens_model) :: model
        integer(c_int) :: ignored
        ignored = aelens_model_init(model, c_sizeof(model))
    end function

    function aelens_companion_default() result(companion)
        type(aelens_companion) :: companion
        integer(c_int) :: ignored
        ignored = aelens_companion_init(companion, c_sizeof(companion))
    end function

    function aelens_parallax_default() result(parallax)
        type(aelens_parallax) :: parallax
        integer(c_int) :: ignored
        ignored = aelens_parallax_init(parallax, c_sizeof(parallax))
    end function

    function aelens_sky_frame_default() result(frame)
        type(aelens_sky_frame) :: frame
        integer(c_int) :: ignored
        ignored = aelens_sky_frame_init(frame, c_sizeof(frame))
    end function

    function aelens_table_options_default() result(options)
        type(aelens_table_options) :: options
        integer(c_int) :: ignored
        ignored = aelens_table_options_init(options, c_sizeof(options))
    end function

    function aelens_flux_problem_default() result(problem)
        type(aelens_flux_problem) :: problem
        integer(c_int) :: ignored
        ignored = aelens_flux_problem_init(problem, c_sizeof(problem))
    end function

    function aelens_flux_solution_default() result(solution)
        type(aelens_flux_solution) :: solution
        integer(c_int) :: ignored
        ignored = aelens_flux_solution_init(solution, c_sizeof(solution))
    end function

    function aelens_roots_options_default() result(options)
        type(aelens_roots_options) :: options
        integer(c_int) :: ignored
        ignored = aelens_roots_options_init(options, c_sizeof(options))
    end function

    ! The text of a name or a message that the library returns; empty for a null pointer.
    function string_from_pointer(address) result(text)
        type(c_ptr), intent(in) :: address
        character(:), allocatable :: text
        character(kind=c_char), pointer :: letters(:)
        interface
            function strlen(string) bind(c)
                import
                type(c_ptr), value :: string
                integer(c_size_t) :: strlen
            end function
        end interface

        text = ""
        if (.not. c_associated(address)) return
        call c_f_pointer(address, letters, [strlen(address)])
        text = transfer(letters, repeat(" ", size(letters)))
    end function

    ! The text that the library wrote into `buffer`, up to its null.
    function string_from_buffer(buffer) result(text)
        character(*, kind=c_char), intent(in) :: buffer
        character(:), allocatable :: text
        text = buffer(:index(buffer // c_null_char, c_null_char) - 1)
    end function
end module
