! One call of each kind: returned types, absent arguments, handles, text, callbacks, complex arrays.
module callbacks
    use aelens
    implicit none
contains
    function cancel(context, done, total) bind(c)
        type(c_ptr), value :: context
        integer(c_size_t), value :: done, total
        integer(c_int) :: cancel
        cancel = merge(1, 0, done <= total .and. .not. c_associated(context))
    end function
end module

program test_calls
    use aelens
    use callbacks
    implicit none

    call test_magnification()
    call test_geometry()
    call test_three_masses()
    call test_shear()
    call test_two_sources()
    call test_xallarap()
    call test_sky_from_a_site()
    call test_text()
    call test_table_options()
    call test_roots()

contains

    subroutine expect(condition, what)
        logical, intent(in) :: condition
        character(*), intent(in) :: what
        if (.not. condition) error stop what
    end subroutine

    subroutine test_magnification()
        type(aelens_options) :: options
        type(aelens_result) :: disc

        options = aelens_options_default()
        options%rel_tol = 1d-6
        disc = aelens_magnification(1d0, 0d0, 0d0, 0d0, 0.1d0, options)
        call expect(abs(disc%magnification / sqrt(401d0) - 1) < 1d-6, "a disc behind one mass")
        disc = aelens_magnification(1d0, 0d0, 0d0, 0d0, -1d0)
        call expect(disc%status == AELENS_INVALID_RHO, "a negative rho")
    end subroutine

    subroutine test_geometry()
        type(c_ptr) :: lens, curves
        type(aelens_image) :: images(AELENS_BINARY_MAX_IMAGES)
        integer(c_size_t) :: count, room

        room = size(images)
        call expect(aelens_lens_create_binary(1d0, 1d0, lens) == AELENS_OK, "a lens")
        call expect(aelens_images(lens, 0.01d0, 0.02d0, room, images, count) == AELENS_OK, "images")
        call expect(count == 5, "five images")
        call expect(abs(sum(images%parity * images%magnification) - 1) < 1d-9, "their signed sum")
        call expect(aelens_caustics(lens, 100_c_size_t, curves) == AELENS_OK, "caustics")
        call expect(aelens_curves_cusp_count(curves, 0_c_size_t) == 6, "six cusps")
        call aelens_curves_free(curves)
        call aelens_lens_free(lens)
    end subroutine

    subroutine test_shear()
        type(c_ptr) :: masses, lens
        type(aelens_result) :: far
        real(c_double) :: sheet(3)

        call expect(aelens_lens_create_binary(1d0, 1d0, masses) == AELENS_OK, "masses")
        call expect(aelens_lens_create_sheared(masses, 0.2d0, 0d0, 0.4d0, lens) == AELENS_OK, &
                    "a sheet")
        call expect(aelens_lens_sheet(lens, sheet(1), sheet(2), sheet(3)) == AELENS_OK, "read back")
        call expect(maxval(abs(sheet - [0.2d0, 0d0, 0.4d0])) < 1d-15, "the same sheet")
        far = aelens_lens_magnification(lens, 1d3, 0d0, 0.1d0)
        call expect(abs(far%magnification * 0.48d0 - 1) < 1d-4, "the sheet alone, far away")
        call aelens_lens_free(lens)
        call aelens_lens_free(masses)
    end subroutine

    subroutine test_three_masses()
        type(aelens_companion), target :: companions(1)
        type(aelens_model) :: model
        type(aelens_result) :: by_model, by_masses
        type(c_ptr) :: lens
        real(c_double) :: mass(3), x(3), y(3)

        companions = aelens_companion_default()
        companions%s = 0.8d0
        companions%q = 2
        companions%psi = acos(0d0)
        model = aelens_model_default()
        model%s = 1
        model%q = 1
        model%companion_count = 1
        model%companions = c_loc(companions)
        call expect(aelens_lens_create_at(model, 0d0, lens) == AELENS_OK, "a model's lens")
        call expect(aelens_lens_masses(lens, 3_c_size_t, mass, x, y) == 3, "three masses")
        call expect(norm2([mass(3), x(3), y(3)] - [0.5d0, -0.5d0, 0.8d0]) < 1d-14, "the third")
        by_model = aelens_lens_magnification(lens, 0.1d0, 0.2d0, 0.01d0)
        call aelens_lens_free(lens)
        call expect(aelens_lens_create(3_c_size_t, mass, x, y, lens) == AELENS_OK, "from masses")
        by_masses = aelens_lens_magnification(lens, 0.1d0, 0.2d0, 0.01d0)
        call expect(abs(by_masses%magnification - by_model%magnification) < 1d-9, "the same lens")
        call aelens_lens_free(lens)
    end subroutine

    ! A point source behind one mass, at u = 0.5 when t = 0.
    function single_lens() result(model)
        type(aelens_model) :: model

        model = aelens_model_default()
        model%s = 1
        model%q = 0
        model%t0 = 0
        model%u0 = 0.5d0
        model%tE = 10
        model%alpha = 0
    end function

    function paczynski(u)
        real(c_double), intent(in) :: u
        real(c_double) :: paczynski
        paczynski = (u**2 + 2) / (u * sqrt(u**2 + 4))
    end function

    subroutine test_two_sources()
        type(aelens_model) :: model
        type(aelens_output) :: output
        real(c_double), target :: A, slope
        integer(c_int), target :: by
        integer(c_int) :: status

        model = single_lens()
        model%t0_2 = 3
        model%u0_2 = 0.4d0
        model%u0 = 1
        output = aelens_output_default()
        output%magnification = c_loc(A)
        status = aelens_light_curve(model, 1_c_size_t, [0d0], output=output)
        call expect(status == AELENS_NO_FLUX_RATIO, "two sources without a ratio")
        output%source = 2
        status = aelens_light_curve(model, 1_c_size_t, [0d0], output=output)
        call expect(abs(A - paczynski(0.5d0)) < 1d-12, "the second source alone")

        by = aelens_parameter_number("flux_ratio" // c_null_char)
        call expect(aelens_model_set(model, by, 3d0) == AELENS_OK, "a parameter by its number")
        output%source = 0
        output%by_count = 1
        output%by = c_loc(by)
        output%jacobian = c_loc(slope)
        status = aelens_light_curve(model, 1_c_size_t, [0d0], output=output)
        call expect(abs(4 * A - paczynski(1d0) - 3 * paczynski(0.5d0)) < 1d-12, "their mix")
        call expect(abs(16 * slope - paczynski(0.5d0) + paczynski(1d0)) < 1d-12, "its derivative")
    end subroutine

    ! After a quarter of a face-on orbit, the source has moved by 0.1 (i - 1).
    subroutine test_xallarap()
        type(aelens_model) :: model
        type(aelens_output) :: output
        real(c_double), target :: A, x, y

        model = single_lens()
        model%q = 1
        model%origin = AELENS_ORIGIN_PRIMARY
        model%xi_period = 8
        model%xi_semi_major = 0.1d0
        output = aelens_output_default()
        output%magnification = c_loc(A)
        output%x = c_loc(x)
        output%y = c_loc(y)
        call expect(aelens_light_curve(model, 1_c_size_t, [2d0], output=output) == AELENS_OK, &
                    "xallarap")
        call expect(hypot(x + 0.6d0, y + 0.6d0) < 1d-12, "the source's place beside the primary")
    end subroutine

    ! The target is at the pole, so the offset is the site's distance from the Earth's axis.
    subroutine test_sky_from_a_site()
        real(c_double), parameter :: t(1) = 2451545, au = 149597870700d0
        type(aelens_parallax) :: parallax
        type(aelens_sky_frame) :: frame
        type(aelens_model) :: model
        type(aelens_output) :: output
        real(c_double) :: north(1), east(1)
        real(c_double), target :: A, images_east, lens_east
        integer(c_int) :: status

        parallax = aelens_parallax_default()
        parallax%ra = 0
        parallax%dec = acos(0d0)
        parallax%t0_par = t(1)
        parallax%time_scale = AELENS_TIME_JD_TDB
        status = aelens_parse_site("10 0 2000" // c_null_char, parallax%site_longitude, &
                                   parallax%site_latitude, parallax%site_height)
        status = aelens_parallax_offsets(parallax, 1_c_size_t, t, north, east)
        call expect(abs(au * hypot(north(1), east(1)) - 6380137) < 1, "a site on the equator")

        frame = aelens_sky_frame_default()
        call expect(aelens_parallax_frame(parallax, frame) == AELENS_OK, "a frame")
        model = single_lens()
        model%t0 = t(1)
        model%piEN = 1d-6
        model%thetaE = 9
        output = aelens_output_default()
        output%magnification = c_loc(A)
        output%images_east = c_loc(images_east)
        output%lens_east = c_loc(lens_east)
        status = aelens_light_curve_sky(model, frame, 1_c_size_t, t, north, east, output=output)
        call expect(abs(images_east - lens_east + 6.5d0) < 1d-8, "thetaE (u + u / (u^2 + 2))")
    end subroutine

    subroutine test_text()
        character(AELENS_MESSAGE_SIZE) :: message
        type(c_ptr) :: table
        integer(c_int) :: status
        real(c_double) :: ra, dec

        call expect(aelens_string(aelens_status_name(AELENS_OK)) == "ok", "a status's name")
        call expect(len(aelens_string(aelens_isa_name(99))) == 0, "a null name")
        status = aelens_parse_coordinates("12:00:00 -90:00:00" // c_null_char, ra, dec)
        call expect(abs(ra - acos(-1d0)) + abs(dec + acos(0d0)) < 1d-12, "coordinates")
        status = aelens_table_read("absent.dat" // c_null_char, "x" // c_null_char, table, &
                                   message, len(message, c_size_t))
        call expect(status == AELENS_UNREADABLE_FILE, "an absent file")
        call expect(index(aelens_string(message), "absent.dat") == 1, "its message")
        call expect(index(aelens_string(message), c_null_char) == 0, "the message's end")
    end subroutine

    subroutine test_table_options()
        character(kind=c_char, len=6), target :: columns = "3,1,2" // c_null_char
        type(aelens_table_options) :: options
        type(c_ptr) :: table
        real(c_double), pointer :: first
        integer(c_int) :: status
        integer :: file

        open (newunit=file, file="time_last.dat", action="write")
        write (file, *) "17.5 0.1 9300.5"
        flush (file)
        options = aelens_table_options_default()
        options%columns = c_loc(columns)
        status = aelens_photometry_read_with("time_last.dat" // c_null_char, &
                                             AELENS_PHOTOMETRY_MAG, options, table, &
                                             capacity=0_c_size_t)
        close (file, status="delete")
        call expect(status == AELENS_OK, "chosen columns")
        call c_f_pointer(aelens_table_column(table, 0_c_size_t), first)
        call expect(abs(first - 9300.5d0) < 1d-12, "their time")
        call aelens_table_free(table)
    end subroutine

    subroutine test_roots()
        complex(c_double_complex), parameter :: square_plus_one(3) = [1, 0, 1]
        complex(c_double_complex) :: roots(2)
        type(aelens_roots_options) :: options
        type(aelens_roots_result) :: outcome
        procedure(aelens_progress), pointer :: progress

        outcome = aelens_roots(3_c_size_t, square_plus_one, roots=roots)
        call expect(all(abs(roots**2 + 1) < 1d-14) .and. outcome%degree == 2, "roots")
        progress => cancel
        options = aelens_roots_options_default()
        options%progress = c_funloc(progress)
        outcome = aelens_roots(3_c_size_t, square_plus_one, options, roots)
        call expect(outcome%status == AELENS_CANCELLED, "a callback")
    end subroutine
end program
