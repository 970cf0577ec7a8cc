program client
    use aelens
    implicit none
    type(aelens_result) :: single

    single = aelens_magnification(s=1d0, q=0d0, x=1d0, y=0d0, rho=0d0)
    if (.not. abs(single%magnification - 3 / sqrt(5d0)) < 1d-12) error stop "wrong magnification"
end program
