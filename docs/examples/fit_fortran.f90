! Fits a binary lens by the Levenberg-Marquardt method, with the library's derivatives.
!
!     fit_fortran S Q RHO T0 U0 TE ALPHA {mag|flux} FILE [{mag|flux} FILE]...
!
! The numbers are the starting model. Without arguments it fits simulated data.
program fit_fortran
    use, intrinsic :: iso_fortran_env, only: error_unit
    use aelens
    implicit none

    integer, parameter :: dp = c_double, parameters = 7, max_iterations = 500
    character(5), parameter :: names(*) = &
        [character(5) :: "s", "q", "rho", "t0", "u0", "tE", "alpha"]
    character(*), parameter :: usage = &
        "Usage: fit_fortran [S Q RHO T0 U0 TE ALPHA {mag|flux} FILE...]"

    type :: data_set
        real(dp), allocatable :: t(:), flux(:), flux_error(:)
    end type

    type(data_set), allocatable, save :: sets(:)
    real(dp) :: best(parameters)

    if (command_argument_count() > 0) then
        call read_arguments(best)
    else
        call simulate(best)
    end if
    call minimise(best)

contains

    function light_curve(p, t, magnification, d) result(status)
        real(dp), intent(in) :: p(parameters), t(:)
        real(dp), intent(out), target :: magnification(size(t)), d(size(t), parameters)
        integer(c_int) :: status
        type(aelens_model) :: model
        type(aelens_output) :: output

        model = aelens_model_default()
        output = aelens_output_default()
        output%magnification = c_loc(magnification)
        model%s = p(1);     output%d_s = c_loc(d(1, 1))
        model%q = p(2);     output%d_q = c_loc(d(1, 2))
        model%rho = p(3);   output%d_rho = c_loc(d(1, 3))
        model%t0 = p(4);    output%d_t0 = c_loc(d(1, 4))
        model%u0 = p(5);    output%d_u0 = c_loc(d(1, 5))
        model%tE = p(6);    output%d_tE = c_loc(d(1, 6))
        model%alpha = p(7); output%d_alpha = c_loc(d(1, 7))
        status = aelens_light_curve(model, size(t, kind=c_size_t), t, output=output)
    end function

    ! chi2, half its gradient and half its Gauss-Newton curvature, summed over the data sets.
    function linearise(p, chi2, gradient, curvature) result(status)
        real(dp), intent(in) :: p(parameters)
        real(dp), intent(out) :: chi2, gradient(parameters), curvature(parameters, parameters)
        integer(c_int) :: status
        integer(c_size_t) :: n
        integer :: i
        type(aelens_flux_fit) :: fit
        real(dp), allocatable :: a(:), residuals(:), d(:, :), jacobian(:, :)

        status = AELENS_NO_DATA
        chi2 = 0; gradient = 0; curvature = 0
        do i = 1, size(sets)
            associate (flux => sets(i)%flux, error => sets(i)%flux_error)
                n = size(flux)
                allocate (a(n), residuals(n), d(n, parameters), jacobian(n, parameters))
                status = light_curve(p, sets(i)%t, a, d)
                if (status >= 0) status = aelens_fit_fluxes(n, a, flux, error, fit, residuals)
                if (status < 0 .or. status == AELENS_DEGENERATE_FLUXES) return
                status = aelens_residual_jacobian(n, a, flux, error, size(p, kind=c_size_t), &
                                                  d, jacobian)
                if (status < 0) return
            end associate
            chi2 = chi2 + fit%chi2
            gradient = gradient + matmul(residuals, jacobian)
            curvature = curvature + matmul(transpose(jacobian), jacobian)
            deallocate (a, residuals, d, jacobian)
        end do
    end function

    ! Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivots.
    function damped_step(curvature, gradient, damping) result(step)
        real(dp), intent(in) :: curvature(parameters, parameters), gradient(parameters), damping
        real(dp) :: step(parameters), rows(parameters, parameters + 1)
        integer :: i, k

        rows = reshape([curvature, -gradient], shape(rows))
        do k = 1, parameters
            rows(k, k) = rows(k, k) * (1 + damping) + tiny(damping)
        end do
        do k = 1, parameters
            rows(k, :) = rows(k, :) / rows(k, k)
            do i = 1, parameters
                if (i /= k) rows(i, :) = rows(i, :) - rows(i, k) * rows(k, :)
            end do
        end do
        step = rows(:, parameters + 1)
    end function

    subroutine minimise(p)
        real(dp), intent(inout) :: p(parameters)
        real(dp) :: chi2, gradient(parameters), curvature(parameters, parameters)
        real(dp) :: new_chi2, new_gradient(parameters), new_curvature(parameters, parameters)
        real(dp) :: step(parameters), damping
        integer(c_int) :: status
        integer :: iteration, k

        status = linearise(p, chi2, gradient, curvature)
        call require(status >= 0, aelens_string(aelens_status_message(status)))
        call require(status /= AELENS_DEGENERATE_FLUXES, &
                     "the model is constant over a file: are its times and t0 on one scale?")
        damping = 1e-3_dp
        do iteration = 1, max_iterations
            step = damped_step(curvature, gradient, damping)
            if (-dot_product(step, gradient) < 1e-5_dp) exit ! chi2 has no more to gain
            status = linearise(p + step, new_chi2, new_gradient, new_curvature)
            if (status == AELENS_OK .and. new_chi2 < chi2) then
                p = p + step
                chi2 = new_chi2; gradient = new_gradient; curvature = new_curvature
                damping = damping / 3
            else
                damping = damping * 4
            end if
        end do
        do k = 1, parameters
            ! A column of the curvature's inverse, which is the covariance.
            step = damped_step(curvature, merge(-1.0_dp, 0.0_dp, names == names(k)), 0.0_dp)
            print "(a, ' = ', g0.11, ' +- ', es7.1)", names(k), p(k), sqrt(step(k))
        end do
        print "('chi2  = ', f0.3, ' for ', i0, ' points')", chi2, point_count()
        call require(iteration <= max_iterations, "the fit did not converge")
    end subroutine

    integer function point_count()
        integer :: i
        point_count = sum([(size(sets(i)%t), i = 1, size(sets))])
    end function

    subroutine read_arguments(start)
        real(dp), intent(out) :: start(parameters)
        character(4096) :: word, path
        integer :: i, files, failure

        files = (command_argument_count() - parameters) / 2
        call require(files > 0 .and. command_argument_count() == parameters + 2 * files, usage)
        do i = 1, parameters
            call get_command_argument(i, word)
            read (word, *, iostat=failure) start(i)
            call require(failure == 0 .and. scan(trim(word), ",;/ ") == 0, usage)
        end do
        call require(all(start([1, 2, 3, 6]) > 0), "s, q, rho and tE must be positive")
        call require(abs(start(7)) <= 4 * acos(-1.0_dp), "alpha must be in radians")
        allocate (sets(files))
        do i = 1, files
            call get_command_argument(parameters + 2 * i - 1, word)
            call get_command_argument(parameters + 2 * i, path)
            call require(word == "mag" .or. word == "flux", usage)
            if (word == "mag") call read_set(path, AELENS_PHOTOMETRY_MAG, sets(i))
            if (word == "flux") call read_set(path, AELENS_PHOTOMETRY_FLUX, sets(i))
        end do
        call require(point_count() >= parameters + 2 * files, &
                     "there are fewer points than unknowns")
    end subroutine

    subroutine read_set(path, kind, set)
        character(*), intent(in) :: path
        integer(c_int), intent(in) :: kind
        type(data_set), intent(out) :: set
        character(AELENS_MESSAGE_SIZE) :: message
        type(c_ptr) :: table
        integer(c_int) :: status
        real(dp), pointer :: column(:)

        status = aelens_photometry_read(trim(path) // c_null_char, kind, table, message, &
                                        len(message, c_size_t))
        call require(status >= 0, aelens_string(message))
        if (aelens_string(message) /= "") write (error_unit, "(a)") aelens_string(message)
        call c_f_pointer(aelens_table_column(table, 0_c_size_t), column, [aelens_table_rows(table)])
        set%t = column
        call c_f_pointer(aelens_table_column(table, 1_c_size_t), column, shape(set%t))
        set%flux = column
        call c_f_pointer(aelens_table_column(table, 2_c_size_t), column, shape(set%t))
        set%flux_error = column
        call aelens_table_free(table)
    end subroutine

    subroutine simulate(start)
        real(dp), intent(out) :: start(parameters)
        real(dp), parameter :: truth(*) = &
            [1.1_dp, 0.004_dp, 0.01_dp, 100.0_dp, 0.1_dp, 30.0_dp, 0.8_dp]
        integer, parameter :: n = 600
        real(dp) :: t(n), magnification(n), d(n, parameters), u(n, 2), noise(n)
        integer :: i

        t = [(70 + 0.1_dp * i, i = 0, n - 1)]
        call require(light_curve(truth, t, magnification, d) >= 0, "the simulation failed")
        call random_init(repeatable=.true., image_distinct=.false.)
        call random_number(u)
        noise = sqrt(-2 * log(1 - u(:, 1))) * cos(2 * acos(-1.0_dp) * u(:, 2)) ! Box-Muller
        allocate (sets(1))
        sets(1) = data_set(t, 100 * magnification + 20 + 5 * noise, spread(5.0_dp, 1, n))
        start = [1.105_dp, 0.0045_dp, 0.012_dp, 100.1_dp, 0.102_dp, 29.0_dp, 0.81_dp]
    end subroutine

    subroutine require(condition, message)
        logical, intent(in) :: condition
        character(*), intent(in) :: message
        if (condition) return
        write (error_unit, "(a)") message
        stop 1, quiet=.true.
    end subroutine
end program
